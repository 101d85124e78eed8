package dev.serai.cli;

import dev.serai.as2.crypto.GeneratedKey;
import dev.serai.as2.partner.As2Settings;
import dev.serai.settings.SetupException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "keygen",
        description = "Makes a station's RSA key and self-signed certificate, and prints its settings.")
final class As2KeygenCommand implements Callable<Integer> {
    private static final int MOST_DAYS = 36_500;

    @Spec
    private @Nullable CommandSpec spec;

    @Option(names = "--id", required = true, paramLabel = "AS2-NAME", description = "The station's AS2 name.")
    private String id = "";

    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = "Names the files and the settings; by default made from the AS2 name.")
    private @Nullable String name;

    @Option(names = "--out", paramLabel = "DIR", description = "The folder for both files (default: ${DEFAULT-VALUE}).")
    private Path folder = Path.of("keys");

    @Option(names = "--days", description = "How long the certificate is valid (default: ${DEFAULT-VALUE}).")
    private int days = 1095;

    @Option(names = "--bits", description = "2048, 3072 or 4096 (default: ${DEFAULT-VALUE}).")
    private int bits = 2048;

    @Override
    public Integer call() throws GeneralSecurityException {
        String station = name != null
                ? name
                : id.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-").replaceAll("^-|-$", "");
        require(
                id.matches("[ -~]{1,128}") && id.equals(id.strip()),
                "--id must be " + As2Settings.ID.description() + ", with no space at either end.");
        require(station.matches("[A-Za-z0-9_-]+"), "Give a --name of letters, digits, - and _.");
        require(days >= 1 && days <= MOST_DAYS, "--days must be from 1 to " + MOST_DAYS + ".");
        require(List.of(2048, 3072, 4096).contains(bits), "--bits must be 2048, 3072 or 4096.");
        Path key = folder.resolve(station + ".key");
        Path certificate = folder.resolve(station + ".crt");
        for (Path file : List.of(key, certificate)) {
            require(
                    !Files.exists(file),
                    file + " exists, and a key in use must not be lost. Give another --name or --out.");
        }
        Instant now = Instant.now();
        try {
            // Valid since yesterday, for a partner whose clock is behind.
            GeneratedKey made =
                    GeneratedKey.generate(id, bits, now.minus(Duration.ofDays(1)), now.plus(Duration.ofDays(days)));
            Files.createDirectories(folder);
            writePrivately(key, made.key());
            Files.writeString(certificate, made.certificate(), StandardOpenOption.CREATE_NEW);
            PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
            out.println("# Keep " + escaped(key) + " secret. Give " + escaped(certificate) + " to your partners.");
            out.println("# Its SHA-256 fingerprint is " + made.fingerprint());
            String prefix = As2Settings.STATIONS + "." + station;
            out.println(prefix + ".id=" + escaped(id));
            out.println(prefix + ".key=" + escaped(key));
            out.println(prefix + ".certificate=" + escaped(certificate));
            out.flush();
        } catch (IOException e) {
            throw new SetupException("Cannot write the key and certificate to " + folder + ": " + e, e);
        }
        return 0;
    }

    private static void writePrivately(Path file, String text) throws IOException {
        if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        } else {
            Files.createFile(file);
        }
        Files.writeString(file, text, StandardOpenOption.SYNC);
    }

    /** The output is a piece of application.properties. */
    private static String escaped(Object value) {
        return value.toString().replace("\\", "\\\\");
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new SetupException(otherwise);
        }
    }
}
