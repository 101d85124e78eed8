package dev.serai.release;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.serai.testing.GatewayClient;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The names that users of a release have typed are still there, with their defaults, and nothing new is required. */
class PublicNamesIT {
    private static final String REQUIRES = " requires ";
    private static final Pattern CHOICES = Pattern.compile("(?m)^\\| `(serai\\S+)` \\|[^|]*\\| one of ([^|;]+)");
    private static final Pattern HEADER = Pattern.compile("Serai-?[A-Z][A-Za-z0-9-]*");

    @TempDir
    Path folder;

    @EachRelease
    void settingsKeepTheirDefaultsAndChoices(String release) throws IOException {
        assertKept(settings(Version.released(release)), settings(Version.CURRENT), "serai.http.port=8080");
    }

    @EachRelease
    void commandsKeepTheirFlags(String release) throws Exception {
        assertKept(commands(Version.released(release)), commands(Version.CURRENT), "serai dead-letters replay");
    }

    @EachRelease
    void kameletsKeepTheirProperties(String release) throws IOException {
        assertKept(kamelets(Version.released(release)), kamelets(Version.CURRENT), "serai-http-sink requires url");
    }

    /** Not every header is a constant of the Java API, so this looks for each name among the texts in the code. */
    @EachRelease
    void theHeadersOfItsManualAreStillKnown(String name) throws IOException {
        Version release = Version.released(name);
        Set<String> documented = new TreeSet<>();
        for (String part : List.of("docs", "kamelets", "routes", "examples")) {
            documented.addAll(headersBelow(release.home().resolve(part)));
        }
        try (FileSystem jar = FileSystems.newFileSystem(release.code())) {
            documented.retainAll(headersBelow(jar.getPath("/dev")));
        }

        assertKept(
                List.copyOf(documented),
                List.copyOf(headersBelow(Version.CURRENT.code().resolve("dev"))),
                "SeraiDelay");
    }

    /** The sample shows that the facts were really read. */
    private static void assertKept(List<String> released, List<String> current, String sample) {
        assertThat(released).contains(sample);
        assertThat(released)
                .filteredOn(fact -> !fact.contains(REQUIRES) && !current.contains(fact))
                .as("gone or changed")
                .isEmpty();
        assertThat(current)
                .filteredOn(fact -> fact.contains(REQUIRES) && released.contains(fact.split(REQUIRES)[0]))
                .filteredOn(fact -> !released.contains(fact))
                .as("newly required")
                .isEmpty();
    }

    /** A new workspace lists every setting with its default, and the manual's page is generated from the code. */
    private List<String> settings(Version version) throws IOException {
        version.succeed(folder, "init", version.name());
        List<String> facts = new ArrayList<>();
        Files.readAllLines(folder.resolve(version.name()).resolve("application.properties")).stream()
                .filter(line -> line.matches("#?serai\\..*"))
                .forEach(line -> facts.add(line.replaceFirst("^#", "")));
        Path page = GatewayClient.filesBelow(version.home().resolve("docs")).stream()
                .filter(file -> file.endsWith("settings.md"))
                .findFirst()
                .orElseThrow();
        CHOICES.matcher(Files.readString(page))
                .results()
                .forEach(row -> Stream.of(row.group(2).strip().split(", "))
                        .forEach(choice -> facts.add(row.group(1) + " takes " + choice)));
        return facts;
    }

    private static List<String> commands(Version version) throws Exception {
        try (VersionClasses classes = new VersionClasses(version)) {
            List<String> facts = new ArrayList<>();
            describe(
                    "serai",
                    (CommandLine) classes.loadClass("dev.serai.app.Main")
                            .getMethod("commandLine")
                            .invoke(null),
                    facts);
            return facts;
        }
    }

    private static void describe(String command, CommandLine line, List<String> facts) {
        facts.add(command);
        for (ArgSpec argument : line.getCommandSpec().args()) {
            List<String> names = argument instanceof OptionSpec option
                    ? List.of(option.names())
                    : List.of("argument "
                            + ((CommandLine.Model.PositionalParamSpec) argument)
                                    .index()
                                    .min());
            for (String name : names) {
                facts.add(command + " " + name + (argument.arity().max() > 0 ? " takes a value" : " takes none"));
                if (argument.isMultiValue()) {
                    facts.add(command + " " + name + " may be repeated");
                } else if (argument.initialValue() != null) {
                    facts.add(command + " " + name + " is by default " + argument.initialValue());
                }
            }
            if (argument.required()) {
                facts.add(command + REQUIRES + names.get(0));
            }
        }
        line.getSubcommands().forEach((name, below) -> describe(command + " " + name, below, facts));
    }

    private static List<String> kamelets(Version version) throws IOException {
        List<String> facts = new ArrayList<>();
        for (Path file : GatewayClient.filesBelow(version.home().resolve("kamelets"))) {
            JsonNode kamelet = new YAMLMapper().readTree(file.toFile());
            String name = kamelet.at("/metadata/name").asText();
            facts.add(name);
            kamelet.at("/spec/definition/required").forEach(property -> facts.add(name + REQUIRES + property.asText()));
            kamelet.at("/spec/definition/properties").forEachEntry((key, property) -> {
                String subject = name + "?" + key;
                facts.add(subject + " is a " + property.path("type").asText());
                facts.add(subject + " is by default " + property.path("default").asText("unset"));
                property.path("enum").forEach(choice -> facts.add(subject + " takes " + choice.asText()));
            });
        }
        return facts;
    }

    private static Set<String> headersBelow(Path top) throws IOException {
        Set<String> names = new TreeSet<>();
        try (Stream<Path> files = Files.walk(top)) {
            for (Path file : files.filter(path -> path.toString().matches(".*\\.(class|md|yaml)"))
                    .toList()) {
                HEADER.matcher(Files.readString(file, ISO_8859_1))
                        .results()
                        .map(MatchResult::group)
                        .forEach(names::add);
            }
        }
        return names;
    }
}
