package dev.serai.edge.sql.jdbc;

import dev.serai.channel.ContextPlugins;
import dev.serai.channel.ContextSettings;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.camel.CamelContext;
import org.apache.camel.support.service.ServiceSupport;

/** The databases of one Camel context. All routes share each one's connections, which close with the context. */
public final class NamedDatabases extends ServiceSupport {
    private final Settings settings;
    private final Map<String, NamedDatabase> byName = new ConcurrentHashMap<>();
    private final Map<Map<String, String>, NamedDatabase> byDescription = new ConcurrentHashMap<>();

    private NamedDatabases(Settings settings) {
        this.settings = settings;
    }

    public static NamedDatabases of(CamelContext context) {
        return ContextPlugins.getOrStart(
                context, NamedDatabases.class, () -> new NamedDatabases(ContextSettings.of(context)));
    }

    /** Opens no connection. Throws a {@link SetupException} when the database has no settings or no driver. */
    public NamedDatabase get(String name) {
        Set<String> known = settings.names(DatabaseSettings.PREFIX);
        if (!known.contains(name)) {
            // A name that is none may well be a URL with its password.
            throw new SetupException((name.matches("[\\w-]+")
                            ? "There is no database '" + name + "'. Set "
                                    + DatabaseSettings.URL.named(name).key()
                            : "A database is given by its name in " + DatabaseSettings.URL.key())
                    + (known.isEmpty() ? "." : ", or use one of " + known + "."));
        }
        return byName.computeIfAbsent(name, absent -> new NamedDatabase(name, settings));
    }

    /**
     * A database that is not in the settings. Opens no connection.
     *
     * @param description its settings without their prefix, such as {@code url} and {@code user}
     */
    public NamedDatabase described(String name, Map<String, String> description) {
        return byDescription.computeIfAbsent(description, absent -> {
            Map<String, String> all = new HashMap<>(settings.asMap());
            description.forEach((key, value) -> all.put(DatabaseSettings.PREFIX + "." + name + "." + key, value));
            return new NamedDatabase(name, new Settings(all));
        });
    }

    @Override
    protected void doStop() {
        byDescription.values().forEach(NamedDatabase::close);
        byName.values().forEach(NamedDatabase::close);
    }
}
