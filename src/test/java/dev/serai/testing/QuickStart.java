package dev.serai.testing;

import dev.serai.cli.ClassDataRecorder;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;

/**
 * Starts the code under test with shared class data, as the launcher does, which saves the integration tests minutes.
 * The JVM archives only jars, so this does nothing while the code is a folder of classes.
 */
public final class QuickStart {
    private static final List<String> GIVEN =
            List.of(System.getProperty("java.class.path").split(File.pathSeparator));
    private static final List<String> JARS =
            GIVEN.stream().filter(entry -> entry.endsWith(".jar")).toList();
    private static final Path CODE = codeUnderTest();

    private QuickStart() {}

    /** That of the tests. With an archive its jars come first, since they must be as they were recorded. */
    public static String classPath() {
        Stream<String> ordered =
                Files.isDirectory(CODE) ? GIVEN.stream() : Stream.concat(JARS.stream(), GIVEN.stream());
        return ordered.distinct().collect(Collectors.joining(File.pathSeparator));
    }

    /** For a JVM with that class path. The first call of a build records the archive, while other JVMs wait. */
    public static synchronized List<String> options() {
        if (Files.isDirectory(CODE)) {
            return List.of();
        }
        try (FileChannel turn = FileChannel.open(
                CODE.resolveSibling("test-classes.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            turn.lock();
            Path archive = CODE.resolveSibling("test-classes.jsa");
            if (!Files.exists(archive) || PathUtils.isNewer(CODE, archive)) {
                record(archive);
            }
            return List.of("-XX:SharedArchiveFile=" + archive, "-Xlog:cds*=off");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** With an archive of its own, which the JVM writes when it ends in good order and finds none. */
    public static List<String> options(Path archive) {
        String use = Files.exists(archive) ? "-XX:SharedArchiveFile=" : "-XX:ArchiveClassesAtExit=";
        return Files.isDirectory(CODE) ? List.of() : List.of(use + archive, "-Xlog:cds*=off");
    }

    /** Those of the build's archive, quoted for a shell. */
    public static String quotedOptions() {
        return options().stream().map(option -> "'" + option + "'").collect(Collectors.joining(" "));
    }

    private static void record(Path archive) throws IOException {
        Path work = Files.createTempDirectory(archive.getParent(), "recording");
        Path recorded = work.resolve("classes.jsa");
        List<String> command = List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:ArchiveClassesAtExit=" + recorded,
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                ClassDataRecorder.class.getName(),
                work.resolve("data").toString(),
                Path.of("routes").toAbsolutePath().toString());
        try (Program recorder =
                new Program(work, Map.of("CLASSPATH", String.join(File.pathSeparator, JARS)), command)) {
            recorder.succeed();
        }
        Files.move(recorded, archive, StandardCopyOption.REPLACE_EXISTING);
        PathUtils.deleteDirectory(work);
    }

    private static Path codeUnderTest() {
        try {
            return Path.of(ClassDataRecorder.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
        } catch (java.net.URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }
}
