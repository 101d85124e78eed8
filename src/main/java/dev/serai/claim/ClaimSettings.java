package dev.serai.claim;

import dev.serai.settings.CoreSettings;
import dev.serai.settings.Setting;
import dev.serai.settings.SettingGroup;
import dev.serai.settings.Settings;
import dev.serai.settings.ValueType;
import java.nio.file.Path;
import java.time.Duration;

/** The settings of the claim check. */
public final class ClaimSettings {
    public static final Setting<Long> THRESHOLD = Setting.of(
            "serai.claim-check.threshold",
            ValueType.SIZE,
            "192KB",
            "A larger body goes to the payload store, as does one that would not fit the broker beside its headers.");
    public static final Setting<String> STORE = Setting.of(
            "serai.claim-check.store",
            ValueType.choice("folder", "azure-blob"),
            "folder",
            "Where large bodies are kept.");
    public static final Setting<Path> FOLDER = Setting.optional(
            "serai.claim-check.folder",
            ValueType.PATH,
            "The folder store's place, when it is not `payloads` in the data folder; for a folder that nodes share.");
    public static final Setting<Duration> SWEEP_INTERVAL = Setting.of(
            "serai.claim-check.sweep-interval",
            ValueType.POSITIVE_DURATION,
            "30s",
            "How often to look for payloads that a crash left behind.");
    public static final Setting<Duration> SWEEP_GRACE = Setting.of(
            "serai.claim-check.sweep-grace",
            ValueType.POSITIVE_DURATION,
            "1h",
            "With a shared broker, a younger payload is never swept: another node may be about to queue it.");
    public static final Setting<Duration> SWEEP_RETENTION = Setting.of(
            "serai.claim-check.sweep-retention",
            ValueType.POSITIVE_DURATION,
            "30d",
            "How long a payload that nothing refers to is kept aside before it is deleted.");
    public static final Setting<String> ADOPT = Setting.optional(
            "serai.claim-check.adopt",
            ValueType.TEXT,
            "Takes over a payload store from another installation. The value is the store's mark, which the log gives.");

    public static final SettingGroup GROUP = SettingGroup.of(
            "Claim check", THRESHOLD, STORE, FOLDER, SWEEP_INTERVAL, SWEEP_GRACE, SWEEP_RETENTION, ADOPT);

    private ClaimSettings() {}

    /** Whether the store is this node's own, and keeps a scratch file by linking it. */
    public static boolean isInDataFolder(Settings settings) {
        return settings.get(STORE).equals("folder") && settings.find(FOLDER).isEmpty();
    }

    /** Where the folder store is. */
    public static Path folder(Settings settings) {
        return settings.find(FOLDER)
                .orElseGet(() -> settings.get(CoreSettings.DATA_DIR).resolve("payloads"));
    }
}
