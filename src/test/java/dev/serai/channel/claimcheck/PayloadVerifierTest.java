package dev.serai.channel.claimcheck;

import static org.assertj.core.api.Assertions.assertThat;

import dev.serai.claim.Claim;
import dev.serai.content.Content;
import dev.serai.content.FileChecksum;
import dev.serai.content.Spool;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PayloadVerifierTest {
    /** The polynomials of CRC-32 and CRC-32C, lowest bit first. A change by a multiple of one escapes that CRC. */
    private static final long CRC32 = 0x1DB710641L;

    private static final long CRC32C = 0x105EC76F1L;

    private final byte[] bytes = new byte[PayloadVerifier.ALWAYS_HASHED + 1];
    private Path folder;
    private Content written;
    private Claim claim;

    @BeforeEach
    void write(@TempDir Path temporary) throws IOException {
        folder = temporary;
        new Random(1).nextBytes(bytes);
        Spool spool = new Spool(folder);
        written = spool.keep(spool.copy(new ByteArrayInputStream(bytes)));
        claim = new Claim("inbox/1", bytes.length, Content.of(bytes).sha256());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void onlyTheStoredBytesMatch(boolean inDataFolder) throws IOException {
        PayloadVerifier verifier = remembering(inDataFolder);
        Content whole = file(bytes);
        assertThat(verifier.matches(claim, whole)).isTrue();
        Files.delete(whole.file().orElseThrow());
        assertThat(whole.sha256()).isEqualTo(claim.sha256());

        for (byte[] damaged : List.of(
                changed(0, 1),
                changed(bytes.length - 1, 0x80),
                changed(1000, CRC32),
                changed(1000, CRC32C),
                Arrays.copyOf(bytes, bytes.length - 1),
                Arrays.copyOf(bytes, bytes.length + 1))) {
            Content content = file(damaged);
            assertThat(verifier.matches(claim, content)).isFalse();
            assertThat(content.sha256()).isNotEqualTo(claim.sha256());
        }
    }

    @Test
    void aStoreThatOthersMayWriteToIsNotFooledByAForgedChecksum() throws IOException {
        byte[] forged = bytes.clone();
        for (int bit = 0; bit <= 32; bit++) {
            if ((CRC32 >> bit & 1) == 1) {
                change(forged, bit / 8, CRC32C << bit % 8);
            }
        }
        assertThat(FileChecksum.of(written).orElseThrow().matches(file(forged))).isTrue();

        assertThat(remembering(false).matches(claim, file(forged))).isFalse();
        assertThat(new PayloadVerifier(true).matches(claim, file(forged)))
                .as("after a restart")
                .isFalse();
    }

    private PayloadVerifier remembering(boolean inDataFolder) {
        PayloadVerifier verifier = new PayloadVerifier(inDataFolder);
        verifier.remember(written);
        return verifier;
    }

    private Content file(byte[] content) throws IOException {
        return Content.of(Files.write(folder.resolve("payload"), content));
    }

    private byte[] changed(int place, long bits) {
        byte[] copy = bytes.clone();
        change(copy, place, bits);
        return copy;
    }

    private static void change(byte[] content, int place, long bits) {
        for (int i = 0; bits >> 8 * i != 0; i++) {
            content[place + i] ^= (byte) (bits >> 8 * i);
        }
    }
}
