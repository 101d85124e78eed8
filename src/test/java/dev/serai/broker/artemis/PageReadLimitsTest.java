package dev.serai.broker.artemis;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PageReadLimitsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            true  | {}
            false | {"addressFullMessagePolicy": "BLOCK"}
            false | {"maxSizeBytes": 1000}
            true  | {"maxSizeBytes": 1000, "pageSizeBytes": 500}
            true  | {"maxSizeBytes": 1000, "maxReadPageBytes": -1}
            false | {"maxSizeBytes": 1000, "maxReadPageBytes": -1, "prefetchPageBytes": 2000}
            true  | {"maxSizeBytes": 1000, "maxReadPageBytes": 500, "prefetchPageBytes": 2000}
            true  | {"maxSizeBytes": 1000, "prefetchPageBytes": 1000}
            true  | {"maxSizeBytes": 1000, "prefetchPageMessages": 2000}
            true  | {"maxSizeBytes": 1000, "maxReadPageMessages": 2000}
            """)
    void aQueueCanStallUnlessEveryLimitIsAboveWhatItsAddressKeepsInMemory(boolean stalls, String settings)
            throws IOException {
        assertThat(PageReadLimits.canStall(new ObjectMapper().readTree(settings)))
                .isEqualTo(stalls);
    }
}
