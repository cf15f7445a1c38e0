package dev.quartet.protocol.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.TlsChannelCredentials;
import io.grpc.stub.MetadataUtils;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * What endpoint.json holds: how to reach a run.
 *
 * @param certificate the server's, in PEM, if it uses TLS
 */
public record Endpoint(String address, String token, Optional<String> certificate) {
  public static final String FILE = "endpoint.json";
  public static final Metadata.Key<String> AUTHORIZATION =
      Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);

  private static final int VERSION = 1;

  public byte[] toJson() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = new JsonFactory().createGenerator(bytes).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      json.writeNumberField("format_version", VERSION);
      json.writeStringField("address", address);
      json.writeStringField("token", token);
      if (certificate.isPresent()) {
        json.writeStringField("certificate", certificate.get());
      }
      json.writeEndObject();
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  /**
   * Waits until a run is listening. A stale file from a killed run is ignored until it is replaced.
   */
  public static Endpoint await(Path folder, Duration patience) throws IOException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (true) {
      try {
        Endpoint endpoint = read(folder.resolve(FILE));
        int colon = endpoint.address.lastIndexOf(':');
        new Socket(
                endpoint.address.substring(0, colon),
                Integer.parseInt(endpoint.address.substring(colon + 1)))
            .close();
        // A new run removes the old file before it listens, so a file that is still there is its
        // own.
        if (read(folder.resolve(FILE)).equals(endpoint)) {
          return endpoint;
        }
      } catch (NoSuchFileException | ConnectException notYet) {
        if (System.nanoTime() > deadline || Thread.currentThread().isInterrupted()) {
          throw new IOException("no run has started to listen there", notYet);
        }
        LockSupport.parkNanos(50_000_000);
      }
    }
  }

  private static Endpoint read(Path file) throws IOException {
    Map<String, String> fields = new HashMap<>();
    try (JsonParser json = new JsonFactory().createParser(Files.readAllBytes(file))) {
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token == JsonToken.VALUE_STRING) {
          fields.put(json.currentName(), json.getText());
        }
      }
    }
    String address = fields.getOrDefault("address", "");
    if (!address.matches(".+:\\d{1,5}")) {
      throw new IOException(file + " holds no address");
    }
    return new Endpoint(
        address, fields.getOrDefault("token", ""), Optional.ofNullable(fields.get("certificate")));
  }

  /**
   * Opens a channel whose calls carry the token, and that detects a run which no longer responds.
   */
  public ManagedChannel connect() {
    Metadata headers = new Metadata();
    headers.put(AUTHORIZATION, "Bearer " + token);
    return Grpc.newChannelBuilder(address, credentials())
        .proxyDetector(target -> null)
        .directExecutor()
        .keepAliveTime(30, TimeUnit.SECONDS)
        .keepAliveTimeout(120, TimeUnit.SECONDS)
        .intercept(MetadataUtils.newAttachHeadersInterceptor(headers))
        .build();
  }

  private ChannelCredentials credentials() {
    try {
      return certificate.isEmpty()
          ? InsecureChannelCredentials.create()
          : TlsChannelCredentials.newBuilder()
              .trustManager(new ByteArrayInputStream(certificate.get().getBytes(UTF_8)))
              .build();
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  @Override
  public String toString() {
    return address; // The token is secret, so it is left out.
  }
}
