/** Text as people save it, in any encoding, and tables in it. */
@NullMarked
package dev.quartet.formats.internal.text;

import org.jspecify.annotations.NullMarked;
