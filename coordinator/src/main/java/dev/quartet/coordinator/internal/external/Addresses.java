package dev.quartet.coordinator.internal.external;

import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads addresses from the command line. */
public final class Addresses {
  private Addresses() {}

  /** Throws {@link BadInput} unless it is HOST:PORT, with a host that is known. */
  public static InetSocketAddress parse(String text, Place place) {
    Matcher parts = Pattern.compile("(.+):(\\d{1,5})").matcher(text);
    if (!parts.matches() || Integer.parseInt(parts.group(2)) > 65_535) {
      throw place.error(
          "cannot read " + Spelling.quote(text) + "; write HOST:PORT, as in 127.0.0.1:50051");
    }
    InetSocketAddress socket =
        new InetSocketAddress(parts.group(1), Integer.parseInt(parts.group(2)));
    if (socket.isUnresolved()) {
      throw place.error(
          "there is no host "
              + Spelling.quote(parts.group(1))
              + "; check the name, or give its address");
    }
    return socket;
  }
}
