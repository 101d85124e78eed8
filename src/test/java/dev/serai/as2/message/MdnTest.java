package dev.serai.as2.message;

import static org.assertj.core.api.Assertions.assertThat;

import dev.serai.as2.As2Names;
import dev.serai.as2.Mic;
import dev.serai.content.Content;
import dev.serai.retry.Fault;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MdnTest {
    private static final Mic SENT = Mic.parse("AAEC/w==, sha-256").orElseThrow();

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "processed                              | AAEC/w==, sha256   | ",
                "Processed                              | AAEC /w==,SHA2_256 | ",
                "processed/warning: duplicate-document  | AAEC/w, SHA-256    | ",
                "processed/error: decryption-failed     | AAEC/w==, sha256   | as2-negative-mdn",
                "processed / Error; processed           | AAEC/w==, sha256   | as2-negative-mdn",
                "failed/Failure: unsupported format     | AAEC/w==, sha256   | as2-negative-mdn",
                "displayed                              | AAEC/w==, sha256   | as2-negative-mdn",
                "processed                              | ,                  | as2-mic-missing",
                "processed                              | ?!, sha256         | as2-mic-missing",
                "processed                              | AAEC/g==, sha256   | as2-mic-mismatch",
                "processed                              | AAEC/w==, sha1     | as2-mic-mismatch"
            })
    void onlyProcessedWithOurMicIsProof(String disposition, String mic, String reason) {
        Mdn mdn = new Mdn(
                "<1@test>", "automatic-action/MDN-sent-automatically; " + disposition, Mic.parse(mic), "", true);

        assertThat(mdn.objection(List.of(SENT)).map(Fault::reason)).isEqualTo(Optional.ofNullable(reason));
    }

    @Test
    void everyNameSurvivesQuoting() {
        Random random = new Random(4130);
        for (int i = 0; i < 2000; i++) {
            String id = random.ints(1 + random.nextInt(6), 0, 4)
                    .mapToObj(pick -> "a \"\\".substring(pick, pick + 1))
                    .collect(Collectors.joining());

            assertThat(As2Names.unquote(As2Names.quoteIfNeeded(id))).isEqualTo(id);
        }
    }

    @Test
    void joinedContentReadsAndSlicesLikeOnePiece() throws IOException {
        Content joined = new ConcatenatedContent(MimeWriter.text("abc"), MimeWriter.text(""), MimeWriter.text("defg"));
        for (int from = 0; from <= 7; from++) {
            for (int to = from; to <= 7; to++) {
                assertThat(joined.slice(from, to - from).bytes()).asString().isEqualTo("abcdefg".substring(from, to));
            }
        }
    }
}
