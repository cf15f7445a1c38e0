package dev.quartet.coordinator.internal.cluster;

import dev.quartet.coordinator.internal.external.Addresses;
import dev.quartet.model.internal.input.Place;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/**
 * The address of a machine in the cluster. Akka compares addresses as text, so a host name is
 * resolved first.
 */
public record NodeAddress(String host, int port) {

  /** Throws {@link BadInput}, naming the option. */
  public static NodeAddress parse(String text, String option) {
    Place place = Place.of(option, 0);
    InetSocketAddress socket = Addresses.parse(text, place);
    if (socket.getAddress().isAnyLocalAddress()) {
      throw place.error(
          "other machines cannot reach " + text + "; give one address of the machine");
    }
    String host = socket.getAddress().getHostAddress();
    return new NodeAddress(host.contains(":") ? "[" + host + "]" : host, socket.getPort());
  }

  /** Throws {@link BadInput} if the port is 0, since other machines must know it in advance. */
  public NodeAddress withKnownPort(String option) {
    if (port == 0) {
      throw Place.of(option, 0)
          .error("needs the port that the run and its nodes agree on, and not 0");
    }
    return this;
  }

  /**
   * Checks that this machine can listen at the address, and replaces port 0 by a free port. Throws
   * {@link BadInput}.
   */
  public NodeAddress free(String option) {
    try (ServerSocket trial = new ServerSocket()) {
      trial.bind(socket());
      return new NodeAddress(host, trial.getLocalPort());
    } catch (IOException problem) {
      throw Place.of(option, 0)
          .error(
              "cannot listen on "
                  + this
                  + ": "
                  + problem.getMessage()
                  + "; give an address of this machine, and a free port");
    }
  }

  public InetSocketAddress socket() {
    return new InetSocketAddress(host, port);
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
