package dev.serai.workspace.check;

import dev.serai.channel.component.SeraiComponent;
import dev.serai.edge.http.path.PathTable;
import dev.serai.settings.SetupException;
import dev.serai.workspace.report.Findings;
import dev.serai.workspace.report.Problem;
import dev.serai.workspace.report.SourceLine;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

/** How the routes are joined: who reads and who writes each channel and each {@code direct:} endpoint. */
final class WiringCheck {
    /** Stands for the name that Camel gives a Kamelet's own bean. */
    static final String LOCAL_BEAN = "kamelet-bean";

    private record Use(String scheme, String name, SourceLine place) {
        String uri() {
            return scheme + ":" + name;
        }
    }

    private final Findings findings;
    private final Map<String, Use> readers = new HashMap<>();
    private final List<Use> writers = new ArrayList<>();
    private final Map<String, SourceLine> claimed = new HashMap<>();
    private final Map<String, SourceLine> routePaths = new LinkedHashMap<>();
    private boolean ignoring;

    WiringCheck(Findings findings) {
        this.findings = findings;
    }

    /** Runs a task about steps that are switched off, and so join nothing. */
    void ignoring(Runnable task) {
        boolean before = ignoring;
        ignoring = true;
        try {
            task.run();
        } finally {
            ignoring = before;
        }
    }

    boolean isIgnoring() {
        return ignoring;
    }

    /** Notes a source that only one route can read. */
    void claim(String source, String name, SourceLine place) {
        SourceLine other = claimed.putIfAbsent(source, place);
        if (other != null) {
            findings.error(place, "Only one route can read " + name + ", and " + other + " does.");
        }
    }

    /** Notes the path of a route on the intake. */
    void claimPath(String path, SourceLine place) {
        claim(path, "the path " + path, place);
        routePaths.putIfAbsent(path, place);
    }

    /** Reports the routes that listen where a workflow's trigger does, by the intake's own rule. */
    void claimForTrigger(String path, SourceLine trigger) {
        PathTable<SourceLine> intake = new PathTable<>();
        intake.addWorkflow(path, trigger);
        routePaths.forEach((route, place) -> {
            try {
                intake.addRoute(route, place);
            } catch (SetupException clash) {
                findings.error(place, clash.getMessage() + " The trigger is at " + trigger + ".");
            }
        });
    }

    void use(String scheme, String name, boolean consumer, SourceLine place) {
        if (ignoring) {
            return;
        }
        Use use = new Use(scheme, name, place);
        if (consumer) {
            readers.putIfAbsent(use.uri(), use);
        } else {
            writers.add(use);
        }
    }

    /** Notes the reader of a channel whose messages no route may take. */
    void readAlone(String scheme, String name, SourceLine place) {
        Use other = readers.put(scheme + ":" + name, new Use(scheme, name, place));
        if (other != null) {
            findings.error(
                    other.place(),
                    "The messages of " + other.uri() + " are the runs of a workflow, so no route may read it.");
        }
    }

    /** The test tells which URIs a file that could not be loaded may well read. */
    void reportUnread(Predicate<String> perhapsRead) {
        for (Use use : writers) {
            if (readers.containsKey(use.uri())
                    || perhapsRead.test(use.uri())
                    || use.uri().equals("serai:" + SeraiComponent.DEAD_LETTERS)) {
                continue;
            }
            String hint = Findings.nearest(
                    use.uri(),
                    readers.keySet().stream()
                            .filter(uri -> uri.startsWith(use.scheme()))
                            .toList());
            findings.add(
                    use.scheme().equals("serai")
                            ? use.place()
                                    .problem(
                                            Problem.Kind.UNREAD_CHANNEL,
                                            "The channel '" + use.name() + "' is written but never read." + hint)
                            : use.place().problem(Problem.Kind.ERROR, "No route reads " + use.uri() + "." + hint));
        }
    }

    Set<String> channels() {
        Set<String> channels = new TreeSet<>();
        java.util.stream.Stream.concat(readers.values().stream(), writers.stream())
                .filter(use -> use.scheme().equals("serai"))
                .forEach(use -> channels.add(use.name()));
        channels.remove(SeraiComponent.DEAD_LETTERS);
        return channels;
    }
}
