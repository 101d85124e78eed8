package dev.serai.edge.reply;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AcceptHeaderTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                                | application/xml
            */*                                               | application/xml
            application/json, application/xml                 | application/xml
            application/json, */*                             | application/json
            APPLICATION/JSON;Q=0.9, application/xml;q=0.8     | application/json
            application/*, application/xml;q=0                | application/json
            text/*                                            | text/xml
            text/html, *; q=.2                                | application/xml
            application/json;x="a,b";q=0                      |
            application/json;q=NaN                            |
            text/html                                         |
            """)
    void theMostPreciseRangeGivesAnOfferItsQuality(String header, String chosen) {
        assertThat(AcceptHeader.choose(List.of(header), AcceptHeader.XML)).isEqualTo(Optional.ofNullable(chosen));
    }

    @Test
    void anyHeaderGivesAnOfferOrNothing() {
        List<String> pieces =
                List.of("application/json", "text/xml", "*", "/", ",", ";", "q=", "0", ".", "1", "\"", "\\", " ", "=");
        Random random = new Random(7);
        for (int i = 0; i < 3000; i++) {
            String header =
                    random.ints(12, 0, pieces.size()).mapToObj(pieces::get).collect(Collectors.joining());
            assertThat(AcceptHeader.choose(List.of(header), AcceptHeader.XML).orElse(AcceptHeader.XML))
                    .as(header)
                    .isIn(AcceptHeader.JSON, AcceptHeader.XML, "text/xml");
        }
    }
}
