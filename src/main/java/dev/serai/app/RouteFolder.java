package dev.serai.app;

import dev.serai.app.feature.Features;
import dev.serai.channel.ContextSettings;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.PropertiesFunction;
import org.jspecify.annotations.Nullable;

/**
 * A folder of routes, and what a Camel context needs to know to read it.
 *
 * @param meant the user's own folder; it differs from the path when it has no routes, and the shipped ones stand in
 */
public record RouteFolder(Path path, Path meant) {
    static final int DEEPEST = 8;

    public RouteFolder(Path path) {
        this(path, path);
    }

    /** The given folder; else {@code routes} in the working directory; else the shipped routes. */
    public static RouteFolder find(@Nullable Path given) {
        if (given != null) {
            RouteFolder folder = new RouteFolder(given.toAbsolutePath().normalize());
            if (folder.files().isEmpty()) {
                throw new SetupException("There are no routes in " + folder.path
                        + ". Give --routes a folder of *.camel.yaml, *.camel.xml or *.java files."
                        + SkippedFiles.of(folder).warnings().entrySet().stream()
                                .map(file -> " " + folder.path.relativize(file.getKey()) + ": " + file.getValue())
                                .collect(Collectors.joining()));
            }
            return folder;
        }
        RouteFolder local = new RouteFolder(Path.of("routes").toAbsolutePath());
        return local.files().isEmpty() ? new RouteFolder(find(home().resolve("routes")).path, local.path) : local;
    }

    /** The checkout or the unpacked archive that the launcher is in. */
    public static Path home() {
        return Path.of(System.getProperty("serai.home", "."));
    }

    /** The route files in the folder and below it, Java first, since YAML may name its classes. */
    public List<Path> files() {
        return below(path).stream()
                .filter(RouteFileNames::isRoute)
                .sorted(Comparator.comparing(file -> !file.toString().endsWith(".java")))
                .toList();
    }

    /** The files in a folder and below it. Hidden ones, such as a ConfigMap's {@code ..data}, are left out. */
    public static List<Path> below(Path folder) {
        return entries(folder).stream().filter(Files::isRegularFile).toList();
    }

    /** The same, with folders and broken links. */
    static List<Path> entries(Path folder) {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> all = Files.walk(folder, DEEPEST, FileVisitOption.FOLLOW_LINKS)) {
            return all.filter(file -> !isHidden(folder.relativize(file)))
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            throw new SetupException("Cannot read the files in " + folder + ": " + e.getMessage(), e);
        }
    }

    /** Where Kamelets are looked for before the jar: among the routes, and beside them. */
    public List<Path> kameletFolders() {
        return List.of(path, path.resolveSibling("kamelets"));
    }

    /** Camel takes these, and the route files, as comma-separated lists. */
    String kameletLocations() {
        files().stream()
                .filter(file -> file.toString().contains(","))
                .findFirst()
                .ifPresent(file -> {
                    throw new SetupException("Camel cannot load " + file + ", since its path has a comma. Rename it.");
                });
        return "file:" + path + ",file:" + path.resolveSibling("kamelets") + ",classpath:kamelets";
    }

    /** Makes the settings, their defaults, {@code {{configured:key}}} and the reading of route files known to a context. */
    public static void prepare(CamelContext context, Settings settings) {
        context.getRegistry().bind(ContextSettings.BEAN, settings);
        context.getPropertiesComponent()
                .setInitialProperties(properties(Features.catalog().defaults()));
        context.getPropertiesComponent().setOverrideProperties(properties(settings.asMap()));
        addSwitches(context, settings::isSet);
        RouteFileLoader.install(context);
    }

    static void addSwitches(CamelContext context, Predicate<String> isSet) {
        context.getPropertiesComponent().addPropertiesFunction(new Switch("configured", isSet));
        context.getPropertiesComponent().addPropertiesFunction(new Switch("unconfigured", isSet.negate()));
    }

    private static Properties properties(Map<String, String> values) {
        Properties properties = new Properties();
        values.forEach(properties::setProperty);
        return properties;
    }

    private static boolean isHidden(Path relative) {
        return StreamSupport.stream(relative.spliterator(), false)
                .anyMatch(name -> name.toString().startsWith("."));
    }

    private record Switch(String name, Predicate<String> test) implements PropertiesFunction {
        @Override
        public String getName() {
            return name;
        }

        @Override
        public String apply(String key) {
            return Boolean.toString(test.test(key));
        }
    }
}
