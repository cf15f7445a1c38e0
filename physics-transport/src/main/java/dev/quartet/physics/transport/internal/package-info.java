/** Species that diffuse, drift and react. */
@NullMarked
package dev.quartet.physics.transport.internal;

import org.jspecify.annotations.NullMarked;
