package dev.serai.edge.as2;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class EvidenceTest {
    private static final String FORMAT_1 =
            "{\"version\":1,\"state\":\"FAILED\",\"messageId\":\"<1@a>\",\"sha256\":\"ab\",\"sends\":2,\"at\":\"2026-01-05T09:00:00Z\","
                    + "\"reason\":\"as2-negative-mdn\",\"detail\":\"two\\nlines\",\"mics\":[\"AAEC, sha1\"]}\nContent-Type: x\r\n\r\n\0\n";

    @Test
    void formatOneIsReadAndWrittenAlike() throws IOException {
        As2Evidence evidence = As2Evidence.decode(FORMAT_1.getBytes(UTF_8));

        assertThat(evidence.detail()).isEqualTo("two\nlines");
        assertThat(evidence.mdn().bytes()).asString().isEqualTo("Content-Type: x\r\n\r\n\0\n");
        assertThat(evidence.encode()).asString().isEqualTo(FORMAT_1);
    }

    @Test
    void aLaterFormatIsNotGuessedAt() {
        assertThatThrownBy(
                        () -> As2Evidence.decode(FORMAT_1.replace(":1,", ":2,").getBytes(UTF_8)))
                .hasMessageContaining("not of format 1");
    }
}
