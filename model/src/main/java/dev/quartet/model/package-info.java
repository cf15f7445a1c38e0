/** What a plug-in on the class path may implement. docs/plug-ins.md has examples. */
@NullMarked
package dev.quartet.model;

import org.jspecify.annotations.NullMarked;
