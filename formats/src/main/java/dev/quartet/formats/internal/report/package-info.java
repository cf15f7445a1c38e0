/** report.html: what a results folder holds, as one page that needs nothing else. */
@NullMarked
package dev.quartet.formats.internal.report;

import org.jspecify.annotations.NullMarked;
