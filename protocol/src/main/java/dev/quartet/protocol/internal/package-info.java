/** What both ends of the wire need. */
@NullMarked
package dev.quartet.protocol.internal;

import org.jspecify.annotations.NullMarked;
