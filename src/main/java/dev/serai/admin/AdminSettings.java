package dev.serai.admin;

import dev.serai.edge.http.PortSettings;
import dev.serai.settings.Setting;
import dev.serai.settings.SettingGroup;
import dev.serai.settings.ValueType;

/** The admin port, and what it does unasked. */
public final class AdminSettings {
    static final int HIGHEST_RATE = 100_000;

    public static final PortSettings LISTENER =
            PortSettings.declare("serai.admin", "the console, the admin API, health and metrics", 8081);
    public static final Setting<String> TOKEN = Setting.optional(
                    "serai.admin.token",
                    ValueType.TEXT.where("printable ASCII without spaces", AdminToken::isWellFormed),
                    "The bearer token of the admin API. Without it, one is generated once into `admin.token` in the data folder.")
            .secret();
    public static final Setting<Integer> REPLAY_RATE = Setting.of(
            "serai.admin.replay-rate",
            ValueType.integer(1, HIGHEST_RATE),
            "500",
            "The most dead letters a second that a replay sends, unless it names a rate of its own.");

    public static final SettingGroup GROUP = SettingGroup.of(
            "Admin", LISTENER.host(), LISTENER.port(), LISTENER.certificate(), LISTENER.key(), TOKEN, REPLAY_RATE);

    private AdminSettings() {}
}
