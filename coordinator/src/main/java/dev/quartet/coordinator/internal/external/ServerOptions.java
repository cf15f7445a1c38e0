package dev.quartet.coordinator.internal.external;

import dev.quartet.model.internal.input.Place;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Where and how a run listens for external codes and watchers.
 *
 * @param address as HOST:PORT; without one, a free port on loopback, and only if a code is to join
 * @param plaintextAllowed whether TLS may be left out beyond loopback
 */
public record ServerOptions(Optional<String> address, Optional<Tls> tls, boolean plaintextAllowed) {
  public static final ServerOptions DEFAULT =
      new ServerOptions(Optional.empty(), Optional.empty(), false);

  /** PEM files: the certificate chain, and its key in PKCS#8. */
  public record Tls(Path certificate, Path key) {}

  /** Throws {@link BadInput} if the address is unusable, or unsafe as it stands. */
  public InetSocketAddress socket() {
    Place place = Place.of("--listen", 0);
    InetSocketAddress socket = Addresses.parse(address.orElse("127.0.0.1:0"), place);
    if (!socket.getAddress().isLoopbackAddress() && tls.isEmpty() && !plaintextAllowed) {
      throw place.error(
          "beyond loopback the token and the fields need TLS; add --tls-certificate and --tls-key,"
              + " or waive it with --allow-plaintext");
    }
    return socket;
  }
}
