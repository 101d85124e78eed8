package dev.serai.app.feature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.serai.settings.SetupException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClusterFeatureTest {
    private static final String LEDGER = "ledger.url=jdbc:postgresql://127.0.0.1/serai";

    @Test
    void allLocalOrAllSharedDrawsNoWarning() {
        assertThat(check("broker=embedded")).isEmpty();
        assertThat(check("broker=servicebus claim-check.folder=share " + LEDGER))
                .isEmpty();
        assertThat(check(
                        "broker=artemis artemis.url=tcp://127.0.0.1:1 claim-check.store=azure-blob blob.endpoint=https://127.0.0.1/a "
                                + LEDGER))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "broker=servicebus claim-check.folder=share | the ledger is local",
                "broker=servicebus " + LEDGER + " | the payload folder is local",
                "broker=servicebus claim-check.folder=share claim-check.sweep-grace=1s " + LEDGER
                        + " | sweep-grace is under 5m",
                "claim-check.folder=share | a store belongs to one installation",
                LEDGER + " | replay the other's dead letters",
                "artemis.url=tcp://127.0.0.1:1 | no effect, because serai.broker is embedded"
            })
    void aMixOfSharedAndLocalPartsDrawsAWarning(String settings, String warning) {
        assertThat(check(settings)).singleElement().asString().contains(warning);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            broker=artemis | Missing setting serai.artemis.url
            broker=artemis artemis.url=amqp://me:hunter2@127.0.0.1 | is not an Artemis URL
            broker=artemis artemis.url=tcp://127.0.0.1:1 artemis.password=hunter2 | Set both
            broker=artemis artemis.url=tcp://127.0.0.1:1 artemis.trust-store=none.pem | none.pem cannot be read
            claim-check.store=azure-blob | exactly one of
            blob.connection-string=hunter2 | not a storage connection string
            blob.endpoint=https://127.0.0.1/a?sig=hunter2 | without a query
            blob.endpoint=http://127.0.0.1/a | an https URL
            blob.container=Orders | not a container name
            blob.prefix=../a | not a folder name
            """)
    void aBadSettingIsNamedAndItsSecretIsNot(String settings, String message) {
        assertThatThrownBy(() -> check(settings))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("hunter2");
    }

    private static List<String> check(String settings) {
        Map<String, String> values = new HashMap<>();
        for (String setting : settings.split(" ")) {
            String[] pair = setting.split("=", 2);
            values.put("serai." + pair[0], pair[1]);
        }
        return new ClusterFeature().check(Features.catalog().check(values));
    }
}
