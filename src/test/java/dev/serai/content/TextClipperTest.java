package dev.serai.content;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TextClipperTest {
    private static final String FACE = "\ud83d\ude00";

    @Test
    void aSurrogatePairIsKeptWholeOrLeftOut() {
        assertThat(TextClipper.cut("a" + FACE + "b", 2)).isEqualTo("a");
        assertThat(TextClipper.cut("a" + FACE + "b", 3)).isEqualTo("a" + FACE);
        assertThat(TextClipper.cut(FACE, 0)).isEmpty();
    }

    @Test
    void theDotsCountTowardsTheLength() {
        assertThat(TextClipper.abbreviate("abcde", 5)).isEqualTo("abcde");
        assertThat(TextClipper.abbreviate("abcdef", 5)).isEqualTo("ab...");
        assertThat(TextClipper.abbreviate("a" + FACE + "bcd", 5)).isEqualTo("a...");
    }
}
