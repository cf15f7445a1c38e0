/**
 * Tests that run whole cases through the command line. Start with {@code VerificationTest}, which
 * runs every case in {@code verification/} and {@code examples/}, and with {@code Outcome}, which
 * the other tests use to run a case and read its results. Tests of a single module's concepts are
 * in that module.
 */
package dev.quartet.verification;
