package dev.serai.channel;

import dev.serai.settings.Setting;
import dev.serai.settings.SettingGroup;
import dev.serai.settings.ValueType;
import java.time.Duration;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The options of a channel. One set for the name {@code default} holds for every channel that has none of its own. */
public final class ChannelSettings {
    public static final String DEFAULT = "default";

    private static final String EACH = "serai.channels.<channel>.";

    public static final Setting<Integer> CONCURRENCY = Setting.of(
            EACH + "concurrency", ValueType.integer(1, 1000), "16", "How many messages a node works on at once.");
    public static final Setting<String> RETRY =
            Setting.of(EACH + "retry", ValueType.TEXT, DEFAULT, "The name of the retry policy.");
    public static final Setting<Duration> RATE_LIMIT = Setting.optional(
            EACH + "rate-limit",
            new ValueType<>("a rate such as 50/s, 600/m or 1000/h", ChannelSettings::spacing),
            "The most attempts that a node starts, evenly spaced: `50/s`, `600/m` or `1000/h`.");
    public static final Setting<Duration> DELAY = Setting.optional(
            EACH + "delay", ValueType.DURATION, "Holds back each message that is sent to the channel.");
    public static final Setting<Duration> TIME_TO_LIVE = Setting.optional(
            EACH + "time-to-live",
            ValueType.POSITIVE_DURATION,
            "A message whose turn comes later than this after it was due becomes a dead letter.");
    public static final Setting<Boolean> ORDERED = Setting.of(
            EACH + "ordered",
            ValueType.BOOLEAN,
            "false",
            "Delivers the messages of one order key in order. Not for `default`.");
    public static final Setting<Duration> RESEQUENCE_TIMEOUT = Setting.of(
            EACH + "resequence-timeout",
            ValueType.DURATION,
            "60s",
            "How long an ordered channel waits for retries that were scheduled before it was ordered.");
    public static final Setting<Integer> BREAKER_THRESHOLD = Setting.of(
            EACH + "breaker.threshold",
            ValueType.integer(1, 100_000),
            "25",
            "The breaker opens when this many different messages fail transiently with no success in between.");
    public static final Setting<Duration> BREAKER_PROBE_INTERVAL = Setting.of(
            EACH + "breaker.probe-interval",
            ValueType.POSITIVE_DURATION,
            "10s",
            "The longest wait between two probes; the wait starts at a tenth of it and doubles.");
    public static final Setting<Duration> BREAKER_PATIENCE = Setting.of(
            EACH + "breaker.patience",
            ValueType.DURATION,
            "24h",
            "For this long after its first attempt, a failed probe costs a message none of its retries.");
    public static final Setting<Boolean> BREAKER_ENABLED = Setting.of(
            EACH + "breaker.enabled", ValueType.BOOLEAN, "true", "Whether the channel has a circuit breaker.");
    public static final Setting<Integer> CRASH_LIMIT = Setting.of(
            EACH + "crash-limit",
            ValueType.integer(1, 100),
            "3",
            "A message that was cut short by a crash is dead-lettered when the process dies under it this many times more.");

    public static final Setting<Boolean> COLLECT = Setting.of(
            "serai.dead-letters.collect",
            ValueType.BOOLEAN,
            "true",
            "Moves dead letters from the broker into the ledger.");
    public static final Setting<Duration> SHUTDOWN_TIMEOUT = Setting.of(
            "serai.shutdown.timeout",
            ValueType.POSITIVE_DURATION,
            "7s",
            "How long a stop waits for work in flight. What is unfinished then is delivered again after the next start.");

    public static final SettingGroup GROUP = SettingGroup.of(
            "Channels",
            CONCURRENCY,
            RETRY,
            RATE_LIMIT,
            DELAY,
            TIME_TO_LIVE,
            ORDERED,
            RESEQUENCE_TIMEOUT,
            BREAKER_ENABLED,
            BREAKER_THRESHOLD,
            BREAKER_PROBE_INTERVAL,
            BREAKER_PATIENCE,
            CRASH_LIMIT,
            COLLECT,
            SHUTDOWN_TIMEOUT);

    /** The options that a {@code from: serai:...} URI takes, by their name there. */
    public static final Map<String, Setting<?>> URI_OPTIONS = Map.of(
            "concurrency",
            CONCURRENCY,
            "retry",
            RETRY,
            "rateLimit",
            RATE_LIMIT,
            "timeToLive",
            TIME_TO_LIVE,
            "delay",
            DELAY,
            "breaker",
            BREAKER_ENABLED,
            "breakerThreshold",
            BREAKER_THRESHOLD,
            "probeInterval",
            BREAKER_PROBE_INTERVAL);

    private ChannelSettings() {}

    private static Duration spacing(String text) {
        Matcher rate = Pattern.compile("([1-9]\\d{0,8}) ?/ ?([smh])").matcher(text);
        if (!rate.matches()) {
            throw new IllegalArgumentException();
        }
        return ValueType.DURATION.parser().apply("1" + rate.group(2)).dividedBy(Long.parseLong(rate.group(1)));
    }
}
