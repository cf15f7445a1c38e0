/** What a run tells the outside world. */
@NullMarked
package dev.quartet.model.internal.run;

import org.jspecify.annotations.NullMarked;
