/**
 * Makes report.html from a results folder. Start with {@code Report}; the scripts of the page are
 * among the resources.
 */
@NullMarked
package dev.quartet.report.internal;

import org.jspecify.annotations.NullMarked;
