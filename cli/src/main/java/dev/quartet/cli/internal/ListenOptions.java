package dev.quartet.cli.internal;

import dev.quartet.coordinator.internal.external.ServerOptions;
import dev.quartet.model.internal.input.Place;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The arguments that say where a run listens. */
final class ListenOptions {
  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description =
          "Where external codes and watchers connect; by default a free port on loopback, if the"
              + " case has external codes.")
  @Nullable String address;

  @Option(
      names = "--tls-certificate",
      paramLabel = "FILE",
      description = "Serves with TLS, with this certificate chain in PEM.")
  @Nullable Path certificate;

  @Option(
      names = "--tls-key",
      paramLabel = "FILE",
      description = "The certificate's key, in PEM and PKCS#8.")
  @Nullable Path key;

  @Option(names = "--allow-plaintext", description = "Waives TLS beyond loopback.")
  boolean plaintextAllowed;

  ServerOptions serverOptions() {
    if ((certificate == null) != (key == null)) {
      throw Place.of("--tls-certificate", 0).error("goes with --tls-key; give both");
    }
    return new ServerOptions(
        Optional.ofNullable(address),
        certificate == null || key == null
            ? Optional.empty()
            : Optional.of(new ServerOptions.Tls(certificate, key)),
        plaintextAllowed);
  }
}
