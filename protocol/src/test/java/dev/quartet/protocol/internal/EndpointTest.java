package dev.quartet.protocol.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The file through which an external code finds a run. */
class EndpointTest {
  @TempDir Path folder;

  @Test
  void theFileOfARunThatListensIsReadBack() throws IOException {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Endpoint written =
          new Endpoint(
              server.getInetAddress().getHostAddress() + ":" + server.getLocalPort(),
              "secret",
              Optional.of("two\nlines"));
      Files.write(folder.resolve(Endpoint.FILE), written.toJson());
      assertThat(Endpoint.await(folder, Duration.ZERO)).isEqualTo(written);
    }
  }

  @Test
  void waitingForAFolderWithoutARunFails() {
    assertThatThrownBy(() -> Endpoint.await(folder, Duration.ZERO))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("no run");
  }

  @Test
  void aFileWithoutAnAddressIsRefused() throws IOException {
    Files.writeString(folder.resolve(Endpoint.FILE), "{}");
    assertThatThrownBy(() -> Endpoint.await(folder, Duration.ZERO))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("no address");
  }

  @Test
  void theTokenIsNeverPrinted() {
    assertThat(new Endpoint("localhost:1", "secret", Optional.empty()).toString())
        .contains("localhost:1")
        .doesNotContain("secret");
  }
}
