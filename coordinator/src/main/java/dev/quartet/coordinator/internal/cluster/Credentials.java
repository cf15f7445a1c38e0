package dev.quartet.coordinator.internal.cluster;

import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.run.RunFailure;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/**
 * The one key and certificate that all machines of a cluster share. They trust no other
 * certificate.
 */
public record Credentials(SSLContext context) {
  public static final String PROTOCOL = "TLSv1.3";
  private static final String CERTIFICATE = "certificate.pem";
  private static final String KEY = "key.pem";
  private static final String SIGNATURE = "SHA256withECDSA";
  private static final Duration LIFE = Duration.ofDays(7305);

  /** Makes new credentials. Throws {@link BadInput} if the folder already has some. */
  public static void create(Path folder) {
    Place place = Place.of(folder.toString(), 0);
    if (Files.exists(folder.resolve(KEY)) || Files.exists(folder.resolve(CERTIFICATE))) {
      throw place.error(
          "already contains credentials, which machines may rely on; use those, or name another"
              + " folder");
    }
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(256);
      KeyPair keys = generator.generateKeyPair();
      String certificate = pem("CERTIFICATE", certify(keys));
      Files.createDirectories(folder);
      if (Files.getFileStore(folder).supportsFileAttributeView("posix")) {
        Files.createFile(
            folder.resolve(KEY),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
      }
      Files.writeString(folder.resolve(KEY), pem("PRIVATE KEY", keys.getPrivate().getEncoded()));
      Files.writeString(folder.resolve(CERTIFICATE), certificate);
    } catch (IOException problem) {
      throw new RunFailure(
          RunFailure.Kind.OUTPUT,
          "cannot write to "
              + folder
              + " ("
              + problem.getClass().getSimpleName()
              + "); name a folder that can be written");
    } catch (GeneralSecurityException | OperatorCreationException missing) {
      throw new IllegalStateException(missing);
    }
  }

  private static byte[] certify(KeyPair keys) throws OperatorCreationException, IOException {
    BigInteger serial = new BigInteger(96, new SecureRandom());
    X500Principal name = new X500Principal("CN=Quartet cluster " + serial.toString(16));
    // Valid from two days ago, for machines whose clocks are behind.
    Instant from = Instant.now().minus(Duration.ofDays(2));
    return new JcaX509v3CertificateBuilder(
            name, serial, Date.from(from), Date.from(from.plus(LIFE)), name, keys.getPublic())
        .build(new JcaContentSignerBuilder(SIGNATURE).build(keys.getPrivate()))
        .getEncoded();
  }

  private static String pem(String label, byte[] content) {
    return "-----BEGIN "
        + label
        + "-----\n"
        + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(content)
        + "\n-----END "
        + label
        + "-----\n";
  }

  /** Throws {@link BadInput} if they are missing or damaged. */
  public static Credentials read(Path folder) {
    String remedy = "; copy the whole folder that quartet credentials has made";
    try {
      Certificate certificate =
          CertificateFactory.getInstance("X.509")
              .generateCertificate(new ByteArrayInputStream(decoded(folder.resolve(CERTIFICATE))));
      PrivateKey key =
          KeyFactory.getInstance("EC")
              .generatePrivate(new PKCS8EncodedKeySpec(decoded(folder.resolve(KEY))));
      if (!belongTogether(key, certificate)) {
        throw Place.of(folder.toString(), 0)
            .error(KEY + " does not belong to " + CERTIFICATE + remedy);
      }
      return new Credentials(context(key, certificate));
    } catch (FileSystemException unreadable) {
      throw Place.of("--credentials", 0).error("cannot read " + unreadable.getFile() + remedy);
    } catch (IOException | GeneralSecurityException | IllegalArgumentException unsound) {
      throw Place.of(folder.toString(), 0)
          .error(KEY + " or " + CERTIFICATE + " is damaged" + remedy);
    }
  }

  private static byte[] decoded(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      // Removing the zero bytes lets a file in UTF-16 be read too.
      String text =
          new String(in.readNBytes(1 << 16), StandardCharsets.ISO_8859_1).replace("\0", "");
      Matcher block = Pattern.compile("-----BEGIN [A-Z ]+-----([^-]*)-----END").matcher(text);
      return block.find() ? Base64.getMimeDecoder().decode(block.group(1)) : new byte[0];
    }
  }

  private static boolean belongTogether(PrivateKey key, Certificate certificate)
      throws GeneralSecurityException {
    Signature signature = Signature.getInstance(SIGNATURE);
    signature.initSign(key);
    byte[] signed = signature.sign();
    certificate.verify(certificate.getPublicKey());
    signature.initVerify(certificate);
    return signature.verify(signed);
  }

  private static SSLContext context(PrivateKey key, Certificate certificate)
      throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    store.setKeyEntry("cluster", key, new char[0], new Certificate[] {certificate});
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(store, new char[0]);
    TrustManagerFactory trust =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(store);
    SSLContext context = SSLContext.getInstance(PROTOCOL);
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return context;
  }
}
