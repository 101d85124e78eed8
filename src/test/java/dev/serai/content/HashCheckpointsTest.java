package dev.serai.content;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HashCheckpointsTest {
    private static final int SECTION = 50;

    @Property(tries = 150, seed = "19")
    void onlyTheVeryBytesMatch(@ForAll @IntRange(min = 200, max = 20_000) int size, @ForAll long seed)
            throws IOException {
        Random random = new Random(seed);
        byte[] bytes = random(size, random);
        Path file = Files.createTempFile("checkpoints", "");
        try {
            HashCheckpoints checkpoints = record(file, bytes, random);
            assertThat(checkpoints.sections()).isBetween(2, 32);
            assertThat(checkpoints.match(Content.of(file))).isTrue();

            for (int place : new int[] {0, random.nextInt(size), size - 1}) {
                byte[] damaged = bytes.clone();
                damaged[place] ^= 1;
                assertThat(checkpoints.match(Content.of(Files.write(file, damaged))))
                        .as("byte %d", place)
                        .isFalse();
            }
            for (int length : new int[] {size - 1, size + 1}) {
                assertThat(checkpoints.match(Content.of(Files.write(file, Arrays.copyOf(bytes, length)))))
                        .isFalse();
            }
        } finally {
            Files.delete(file);
        }
    }

    @Test
    void aFileIsTakenToHaveTheHashOnlyWhenItHasMatched(@TempDir Path folder) throws IOException {
        byte[] bytes = random(5000, new Random(1));
        Path file = folder.resolve("file");
        HashCheckpoints checkpoints = record(file, bytes, new Random(2));
        Content whole = Content.of(file);
        assertThat(checkpoints.match(whole)).isTrue();
        Files.delete(file);
        assertThat(whole.sha256()).isEqualTo(Content.of(bytes).sha256());

        bytes[2500]++;
        Content damaged = Content.of(Files.write(file, bytes));
        assertThat(checkpoints.match(damaged)).isFalse();
        assertThat(damaged.sha256()).isEqualTo(Content.of(bytes).sha256());
        assertThat(checkpoints.match(damaged)).isFalse();
        assertThat(checkpoints.match(Content.of(bytes))).isFalse();
    }

    @Test
    void aFileThatCannotBeReadIsAFailureAndNoMismatch(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("file");
        HashCheckpoints checkpoints = record(file, random(5000, new Random(1)), new Random(2));
        Content gone = Content.of(file);
        Files.delete(file);
        assertThatIOException().isThrownBy(() -> checkpoints.match(gone));
    }

    @Test
    void aSpoolNotesThemForALargeFileAndItsLinks(@TempDir Path folder) throws IOException {
        byte[] bytes = random(WriteBack.STEP + 1_000_000, new Random(1));
        try (Spool spool = new Spool(folder)) {
            Spool.Output out = spool.createForStorage();
            out.write(bytes[0]);
            for (int at = 1; at < bytes.length; at += 100_000) {
                out.write(bytes, at, Math.min(100_000, bytes.length - at));
            }
            Content written = spool.keep(out.finish());

            assertThat(written.sha256()).isEqualTo(Content.of(bytes).sha256());
            assertThat(HashCheckpoints.of(written)
                            .orElseThrow()
                            .match(Content.of(written.file().orElseThrow())))
                    .isTrue();
            assertThat(HashCheckpoints.of(written.slice(1, 5_000_000))).isEmpty();
        }
    }

    private static HashCheckpoints record(Path file, byte[] bytes, Random pieces) throws IOException {
        HashCheckpoints.Recorder recorder = new HashCheckpoints.Recorder(SECTION);
        for (int at = 0; at < bytes.length; ) {
            int length = Math.min(pieces.nextInt(90), bytes.length - at);
            recorder.update(bytes, at, length);
            at += length;
        }
        Content written = recorder.finish(new FileContent(Files.write(file, bytes), 0, bytes.length, true));
        assertThat(written.sha256()).isEqualTo(Content.of(bytes).sha256());
        return HashCheckpoints.of(written).orElseThrow();
    }

    private static byte[] random(int size, Random random) {
        byte[] bytes = new byte[size];
        random.nextBytes(bytes);
        return bytes;
    }
}
