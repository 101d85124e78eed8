package dev.serai.broker;

import dev.serai.settings.Setting;
import dev.serai.settings.SettingGroup;
import dev.serai.settings.Settings;
import dev.serai.settings.ValueType;

/** The settings that every broker shares. */
public final class BrokerSettings {
    public static final Setting<String> BROKER = Setting.of(
            "serai.broker",
            ValueType.choice("embedded", "artemis", "servicebus"),
            "embedded",
            "Where messages in flight are kept.");
    public static final Setting<Integer> DUPLICATE_WINDOW = Setting.of(
            "serai.duplicates.window",
            ValueType.integer(100, 10_000_000),
            "50000",
            "How many idempotency keys the embedded broker remembers for each channel.");

    public static final SettingGroup GROUP = SettingGroup.of("Broker", BROKER, DUPLICATE_WINDOW);

    private BrokerSettings() {}

    /** Whether the broker is this node's alone. */
    public static boolean isEmbedded(Settings settings) {
        return settings.get(BROKER).equals("embedded");
    }
}
