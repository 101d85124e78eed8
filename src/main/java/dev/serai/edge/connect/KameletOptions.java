package dev.serai.edge.connect;

import dev.serai.channel.ContextSettings;
import dev.serai.settings.Setting;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import dev.serai.settings.ValueType;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;

/**
 * A Kamelet's properties, read through the settings that stand in for them: {@code clientId} overrules {@code
 * serai.mqtt.client-id}. A secret can thus stay in the settings, and out of every endpoint URI.
 */
public final class KameletOptions {
    private static final Pattern DASH = Pattern.compile("-([a-z])");

    private final Map<String, String> given;
    private final Settings settings;

    /** A Kamelet that gives its own address takes nothing from the settings, whose password is for another server. */
    public KameletOptions(CamelContext context, Map<String, String> given, Setting<?> address) {
        this.given = given;
        settings = text(property(address)).isPresent() ? new Settings(Map.of()) : ContextSettings.of(context);
    }

    /** For a Kamelet that has no settings. */
    public KameletOptions(Map<String, String> given) {
        this.given = given;
        settings = new Settings(Map.of());
    }

    public <T> T get(Setting<T> setting) {
        return find(setting)
                .orElseThrow(() -> new SetupException("Give the Kamelet property " + property(setting)
                        + " or the setting " + setting.key() + ". " + setting.meaning()));
    }

    public <T> Optional<T> find(Setting<T> setting) {
        return find(property(setting), setting.type()).or(() -> settings.find(setting));
    }

    /** Where the value comes from, as the start of a sentence. */
    public String origin(Setting<?> setting) {
        String property = property(setting);
        return text(property).isPresent() ? "The Kamelet property " + property : "The setting " + setting.key();
    }

    /** A property that has no setting. */
    public <T> T get(String property, ValueType<T> type) {
        return find(property, type)
                .orElseThrow(() -> new SetupException("The Kamelet property " + property + " is empty."));
    }

    public <T> Optional<T> find(String property, ValueType<T> type) {
        try {
            return text(property).map(type.parser());
        } catch (IllegalArgumentException e) {
            throw new SetupException("The Kamelet property " + property + " is not " + type.description() + ".", e);
        }
    }

    private Optional<String> text(String property) {
        return Optional.ofNullable(given.get(property)).map(String::strip).filter(text -> !text.isEmpty());
    }

    private static String property(Setting<?> setting) {
        String last = setting.key().substring(setting.key().lastIndexOf('.') + 1);
        return DASH.matcher(last).replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
    }
}
