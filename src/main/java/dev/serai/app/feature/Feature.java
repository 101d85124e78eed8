package dev.serai.app.feature;

import dev.serai.broker.Broker;
import dev.serai.claim.PayloadStore;
import dev.serai.ledger.Ledger;
import dev.serai.settings.SettingGroup;
import dev.serai.settings.Settings;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.camel.CamelContext;

/** What one area of the product adds to the application. {@link Features} lists them all. */
public interface Feature {
    default List<SettingGroup> settings() {
        return List.of();
    }

    /**
     * Checks settings that depend on each other, without opening a connection or writing a file.
     *
     * @return warnings for the operator, one line each
     * @throws SetupException for what must stop the start
     */
    default List<String> check(Settings settings) {
        return List.of();
    }

    /** Opens this feature's broker, if the settings choose it. */
    default Optional<Broker> broker(Settings settings, MeterRegistry meters) {
        return Optional.empty();
    }

    /** Opens this feature's payload store, if the settings choose it. */
    default Optional<PayloadStore> payloadStore(Settings settings) {
        return Optional.empty();
    }

    /** Opens this feature's ledger, if the settings choose it. */
    default Optional<Ledger> ledger(Settings settings, MeterRegistry meters, Clock clock) {
        return Optional.empty();
    }

    /** Adds beans and services to the gateway's context, before the routes are loaded. */
    default void install(CamelContext context, Settings settings) throws Exception {}

    /** Lines for the start-up summary, by label, once the gateway runs. */
    default Map<String, String> summary(CamelContext context, Settings settings) {
        return Map.of();
    }
}
