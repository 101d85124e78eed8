package dev.serai.edge.folder;

import static dev.serai.edge.connect.ConnectorTests.awaitHeldUp;
import static dev.serai.edge.connect.ConnectorTests.breakStore;
import static dev.serai.edge.connect.ConnectorTests.large;
import static dev.serai.edge.connect.ConnectorTests.refusals;
import static dev.serai.edge.connect.ConnectorTests.tapped;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.channel.Headers;
import dev.serai.edge.connect.ConnectorTests.Taken;
import dev.serai.edge.connect.ConnectorTests.Tap;
import dev.serai.testing.TestGateway;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs serai-folder-source through its shipped route. */
class FolderSourceTest {
    @TempDir
    Path folder;

    private Path drop;
    private final Tap tap = new Tap();

    @BeforeEach
    void makeFolder() throws IOException {
        drop = Files.createDirectory(folder.resolve("drop"));
    }

    @Test
    void aFileOutlivesAFailingStoreAndARestart() throws IOException {
        try (TestGateway gateway = node("a", "serai.folder.archive=" + folder.resolve("archive"))) {
            Path obstacle = breakStore(gateway);
            Files.writeString(drop.resolve("order.json"), large(1));
            awaitHeldUp(gateway.start());
            gateway.close();
            assertThat(filesBelow(drop)).map(Files::readString).containsExactly(large(1));
            Files.delete(obstacle);
            gateway.start();
            assertThat(tap.next().text()).isEqualTo(large(1));
            await().until(() -> FileClaim.all(drop).isEmpty());
            assertThat(filesBelow(folder.resolve("archive")))
                    .map(Files::readString)
                    .containsExactly(large(1));

            Files.move(Files.writeString(folder.resolve("next"), large(1)), drop.resolve("order.json"));
            assertThat(tap.next().text())
                    .as("the same name and bytes again are a new message")
                    .isEqualTo(large(1));
        }
    }

    @Test
    void unfinishedFilesStayOddNamesAreTakenAndAHugeFileBlocksNothing() throws IOException {
        List<String> left = List.of("a.xml.TMP", ".hidden", "~$book.xlsx", "b.filepart");
        List<String> odd = List.of("a b;&?#%41.txt", "${body}{{x}}", "line\nbreak", "-" + "n".repeat(254));
        Files.writeString(drop.resolve("0-huge"), "x".repeat(2000));
        for (String name : Stream.concat(left.stream(), odd.stream()).toList()) {
            Files.writeString(drop.resolve(name), name);
        }
        Files.createFile(drop.resolve("empty"));
        Files.createSymbolicLink(drop.resolve("link"), Files.writeString(folder.resolve("private"), "private"));
        try (TestGateway gateway = node("a", "serai.limits.message-size=1KB").start()) {
            await().until(() -> tap.rest().size() >= odd.size() && refusals(gateway) == 1);
        }
        assertThat(tap.rest())
                .allMatch(taken -> taken.text().equals(taken.headers().get(Headers.FILE_NAME)))
                .map(Taken::text)
                .containsExactlyInAnyOrderElementsOf(odd);
        assertThat(drop.toFile().list()).containsAll(left).contains("empty", "link");
        assertThat(filesBelow(drop.resolve("refused")))
                .map(Files::readString)
                .contains("x".repeat(2000))
                .anyMatch(text -> text.startsWith("message-too-large"));
    }

    @Test
    void aFileIsFinishedOnlyWhenItHasLookedTheSameForLongEnough() throws IOException {
        FinishedFileDetector finishedFiles = new FinishedFileDetector(Duration.ofMillis(50));
        Path file = Files.writeString(drop.resolve("a"), "half");
        FileTime old = FileTime.fromMillis(0);
        Files.setLastModifiedTime(file, old);
        assertThat(finishedFiles.ofFinished(file))
                .as("an old time proves nothing")
                .isEmpty();
        await().until(() -> finishedFiles.ofFinished(file).isPresent());
        Files.setLastModifiedTime(Files.writeString(file, " more", StandardOpenOption.APPEND), old);
        assertThat(finishedFiles.ofFinished(file)).isEmpty();
        await().until(() -> finishedFiles.ofFinished(file).isPresent());
        Files.writeString(file, "same size");
        assertThat(finishedFiles.ofFinished(file)).isEmpty();
    }

    @Test
    void aFileWaitsForItsMarkerEvenAcrossACrashWhileClaiming() throws IOException {
        Files.writeString(drop.resolve("waits.xml"), "half");
        Files.writeString(drop.resolve("ready.xml"), "whole");
        FileClaim crashed = FileClaim.create(drop, "gone");
        Files.createFile(
                Files.createDirectory(crashed.folder().resolve(".done")).resolve("ready.xml.done"));
        Files.setLastModifiedTime(crashed.folder(), FileTime.fromMillis(0));
        try (TestGateway gateway = node("a", "serai.folder.done-suffix=.done").start()) {
            assertThat(tap.next().text()).isEqualTo("whole");
            Files.writeString(drop.resolve("waits.xml"), " and the rest", StandardOpenOption.APPEND);
            Files.createFile(drop.resolve("waits.xml.done"));
            assertThat(tap.next().text()).isEqualTo("half and the rest");
            await().until(() -> FileClaim.all(drop).isEmpty());
            assertThat(filesBelow(drop)).isEmpty();
            assertThat(refusals(gateway)).isZero();
        }
    }

    @Test
    void twoNodesTakeEachFileOnceAndRespectALivingClaim() throws IOException {
        FileClaim living = FileClaim.create(drop, "busy");
        Path held = living.take(Files.writeString(drop.resolve("held"), "held"), Optional.empty());
        List<String> texts = java.util.stream.IntStream.range(0, 100)
                .mapToObj(Integer::toString)
                .toList();
        try (TestGateway first = node("a").start();
                TestGateway second = node("b").start()) {
            for (String text : texts) {
                Files.move(Files.writeString(folder.resolve("next"), text), drop.resolve(text));
            }
            await().until(() ->
                    tap.rest().size() >= texts.size() && FileClaim.all(drop).size() == 1);
            assertThat(tap.rest()).map(Taken::text).containsExactlyInAnyOrderElementsOf(texts);
            assertThat(held).exists();
            Files.setLastModifiedTime(living.folder(), FileTime.fromMillis(0));
            await().until(() ->
                    tap.rest().stream().anyMatch(taken -> taken.text().equals("held")));
            assertThat(refusals(first) + refusals(second)).isZero();
        }
    }

    private TestGateway node(String name, String... settings) {
        TestGateway gateway = new TestGateway(
                folder.resolve(name),
                "serai.folder.path=" + drop,
                "serai.folder.interval=20ms",
                "serai.folder.stable-for=50ms");
        gateway.set(settings);
        return gateway.routes(tapped("inbox"), "folder").bean("tap", tap);
    }

    private static List<Path> filesBelow(Path root) throws IOException {
        try (Stream<Path> all = Files.walk(root)) {
            return all.filter(Files::isRegularFile).toList();
        }
    }
}
