/**
 * Fixtures with which a physics module tests itself, without the coordinator or the command line.
 * They are published as this module's test jar. Start with {@code SingleSubsystem}.
 */
package dev.quartet.formats.testing;
