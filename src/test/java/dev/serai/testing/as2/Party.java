package dev.serai.testing.as2;

import dev.serai.as2.partner.As2Settings;
import dev.serai.as2.partner.PartnerDirectory;
import dev.serai.settings.Catalog;
import dev.serai.settings.Settings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** One side of an AS2 exchange: its name in the settings, its name on the wire, and its PEM files. */
public record Party(String name, String id, Path key, Path certificate) {
    public static final String STORE_PASSWORD = "test-store";

    private static final Map<String, byte[]> KEYS = new ConcurrentHashMap<>();

    public static Party rsa(Path folder, String name, String id) {
        return make(folder, name, id, "RSA -pkeyopt rsa_keygen_bits:2048");
    }

    public static Party ec(Path folder, String name, String id) {
        return make(folder, name, id, "EC -pkeyopt ec_paramgen_curve:P-256");
    }

    /** The settings that make it one of a gateway's stations, with more given as {@code key=value} below its prefix. */
    public String[] asStation(String... more) {
        return settings("stations", List.of("id=" + id, "key=" + key, "certificate=" + certificate), more);
    }

    /** The settings that make it one of a gateway's partners. */
    public String[] asPartner(String... more) {
        return settings("partners", List.of("id=" + id, "certificate=" + certificate), more);
    }

    /** The same key under other names. */
    public Party named(String otherName, String otherId) {
        return new Party(otherName, otherId, key, certificate);
    }

    /** The stations and partners of these settings, without a gateway. */
    public static PartnerDirectory parties(String[]... groups) {
        return new PartnerDirectory(settingsOf(groups));
    }

    public static Settings settingsOf(String[]... groups) {
        Map<String, String> values = new HashMap<>();
        Stream.of(groups)
                .flatMap(Stream::of)
                .map(setting -> setting.split("=", 2))
                .forEach(pair -> values.put(pair[0], pair[1]));
        return new Catalog(List.of(As2Settings.GROUP)).check(values);
    }

    /** Writes a PKCS#12 file with this key and the other's certificate, each under its party's name. */
    public Path keyStore(Path file, Party other) throws IOException, GeneralSecurityException {
        byte[] der = Base64.getMimeDecoder().decode(Files.readString(key).replaceAll("-----.*-----", ""));
        // Algorithms that old versions of Bouncy Castle read too.
        KeyStore store =
                KeyStore.getInstance("PKCS12-3DES-3DES", new org.bouncycastle.jce.provider.BouncyCastleProvider());
        store.load(null, null);

        var privateKey = KeyFactory.getInstance("RSA").generatePrivate(new PKCS8EncodedKeySpec(der));
        store.setKeyEntry(name, privateKey, STORE_PASSWORD.toCharArray(), new Certificate[] {x509()});
        store.setCertificateEntry(other.name, other.x509());
        try (OutputStream out = Files.newOutputStream(file)) {
            store.store(out, STORE_PASSWORD.toCharArray());
        }
        return file;
    }

    private Certificate x509() throws IOException, GeneralSecurityException {
        return CertificateFactory.getInstance("X.509")
                .generateCertificate(new ByteArrayInputStream(Files.readAllBytes(certificate)));
    }

    private String[] settings(String role, List<String> own, String... more) {
        return Stream.concat(own.stream(), Stream.of(more))
                .map(setting -> "serai.as2." + role + "." + name + "." + setting)
                .toArray(String[]::new);
    }

    /** Finding primes is slow, so each name keeps its key for the life of the JVM. */
    private static Party make(Path folder, String name, String id, String algorithm) {
        Party party = new Party(
                name,
                id,
                folder.resolve(name + ".key").toAbsolutePath(),
                folder.resolve(name + ".crt").toAbsolutePath());
        try {
            Files.write(
                    party.key,
                    KEYS.computeIfAbsent(
                            name + algorithm, absent -> Openssl.run(new byte[0], "genpkey -algorithm " + algorithm)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Openssl.run(
                new byte[0],
                "req -x509 -days 365 -addext subjectAltName=IP:127.0.0.1 -subj /CN=" + name,
                "-key",
                party.key,
                "-out",
                party.certificate);
        return party;
    }
}
