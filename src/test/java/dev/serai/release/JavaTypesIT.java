package dev.serai.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.serai.testing.GatewayClient;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** Java that was written for a release still compiles and links. All other classes are free to move. */
class JavaTypesIT {
    private static final String HEADERS = "dev.serai.channel.Headers";

    /** The public API of docs/concepts/architecture.md, to which the types in their signatures are added. */
    private static final List<String> DOCUMENTED = List.of(
            "dev.serai.payload.spi.Layer",
            "dev.serai.payload.spi.Detector",
            "dev.serai.retry.RetryPolicy",
            "dev.serai.retry.FaultClassifier",
            "dev.serai.retry.FaultException",
            "dev.serai.channel.Bodies",
            HEADERS);

    private static final Pattern OURS = Pattern.compile("dev\\.serai(\\.[a-z0-9]+)+\\.[A-Z][\\w$]*");

    @TempDir
    Path folder;

    @EachRelease
    void theDocumentedTypesAreCompatible(String name) throws Exception {
        Version release = Version.released(name);
        Set<String> api = withSignatures(release);
        Path jar = folder.resolve("current.jar");
        WorkspacesIT.jdk(
                "jar", "cf", jar.toString(), "-C", Version.CURRENT.code().toString(), "dev");
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PROTECTED);
        options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
        options.setOldClassPath(release.classPath().stream().map(Path::toString).toList());
        options.setNewClassPath(
                Version.CURRENT.classPath().stream().map(Path::toString).toList());

        List<JApiClass> compared = new JarArchiveComparator(options)
                        .compare(
                                new JApiCmpArchive(release.code().toFile(), name),
                                new JApiCmpArchive(jar.toFile(), "current"))
                        .stream()
                        .filter(type -> api.contains(type.getFullyQualifiedName()))
                        .toList();

        assertThat(compared)
                .map(JApiClass::getFullyQualifiedName)
                .contains("dev.serai.content.Content")
                .hasSameElementsAs(api);
        List<JApiClass> broken = compared.stream()
                .filter(type -> !type.isBinaryCompatible() || !type.isSourceCompatible())
                .collect(Collectors.toList());
        assertThat(broken).withFailMessage(() -> report(broken)).isEmpty();
    }

    /** The compiler copies these texts into users' classes, and japicmp does not compare them. */
    @EachRelease
    void theHeadersKeepTheirValues(String release) throws Exception {
        assertThat(headers(Version.CURRENT)).containsAll(headers(Version.released(release)));
    }

    /** Launchers, applications and copied Kamelets name these classes, but not what they are built from. */
    @EachRelease
    void theClassesThatAreCalledByNameAreStillThere(String name) throws Exception {
        Version release = Version.released(name);
        Set<String> named = new TreeSet<>(List.of("dev.serai.app.Main", "dev.serai.app.LibraryComponent"));
        for (Path kamelet : GatewayClient.filesBelow(release.home().resolve("kamelets"))) {
            named.addAll(typesIn(Files.readString(kamelet)));
        }
        assertThat(named).contains("dev.serai.edge.http.HttpSink");

        List<String> released = entryPoints(release, named);
        released.removeAll(entryPoints(Version.CURRENT, named));

        assertThat(released).as("gone or changed").isEmpty();
    }

    private static Set<String> withSignatures(Version release) throws IOException, ClassNotFoundException {
        Set<String> api = new TreeSet<>();
        try (VersionClasses classes = new VersionClasses(release)) {
            for (Deque<String> next = new ArrayDeque<>(DOCUMENTED); !next.isEmpty(); ) {
                Class<?> type = classes.loadClass(next.remove());
                if (Modifier.isPublic(type.getModifiers()) && api.add(type.getName())) {
                    members(type).forEach(member -> next.addAll(typesIn(member.toGenericString())));
                    Stream.of(type.getFields()).forEach(field -> next.addAll(typesIn(field.toGenericString())));
                    Stream.of(type.getClasses()).forEach(nested -> next.addAll(typesIn(nested.getName())));
                }
            }
        }
        return api;
    }

    /** Camel's interfaces, and the public constructors, setters and ways in that take no type of Serai's. */
    private static List<String> entryPoints(Version version, Set<String> names) throws Exception {
        List<String> facts = new ArrayList<>();
        try (VersionClasses classes = new VersionClasses(version)) {
            for (String name : names) {
                Class<?> type = classes.loadClass(name);
                for (String role : List.of("org.apache.camel.Processor", "org.apache.camel.Component")) {
                    if (classes.loadClass(role).isAssignableFrom(type)) {
                        facts.add(name + " is a " + role);
                    }
                }
                members(type)
                        .filter(member -> member.getDeclaringClass().getName().startsWith("dev.serai."))
                        .filter(member ->
                                member.getName().matches("set[A-Z].*|getOption|main|prepare|" + Pattern.quote(name)))
                        .map(member -> member.getName() + List.of(member.getParameterTypes()))
                        .filter(member -> !member.matches(".*\\[.*dev\\.serai\\..*"))
                        .forEach(member -> facts.add(name + " has " + member));
            }
        }
        return facts;
    }

    private static List<String> headers(Version version) throws Exception {
        List<String> facts = new ArrayList<>();
        try (VersionClasses classes = new VersionClasses(version)) {
            for (Field field : classes.loadClass(HEADERS).getFields()) {
                facts.add(field.getName() + "=" + field.get(null));
            }
        }
        return facts;
    }

    private static Stream<Executable> members(Class<?> type) {
        return Stream.concat(Stream.of(type.getConstructors()), Stream.of(type.getMethods()));
    }

    private static List<String> typesIn(String text) {
        return OURS.matcher(text).results().map(MatchResult::group).toList();
    }

    private static String report(List<JApiClass> broken) {
        Options options = Options.newDefault();
        options.setOutputOnlyModifications(true);
        return new StdoutOutputGenerator(options, new ArrayList<>(broken)).generate();
    }
}
