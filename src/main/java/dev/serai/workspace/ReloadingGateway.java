package dev.serai.workspace;

import dev.serai.app.Gateway;
import dev.serai.app.RouteFileNames;
import dev.serai.app.RouteFolder;
import dev.serai.app.SkippedFiles;
import dev.serai.app.feature.Features;
import dev.serai.app.logging.Logging;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import dev.serai.workflow.load.WorkflowFolder;
import dev.serai.workflow.load.WorkflowSettings;
import dev.serai.workspace.check.RouteCheck;
import dev.serai.workspace.report.Problem;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The gateway of {@code serai run --dev}. A change is checked while the old routes run; then the gateway drains and
 * starts again, which is the one way to swap routes that is known to lose no message and to leave no bean, Kamelet or
 * class behind. It runs from a copy of the files, so that there is always a last good state to go back to.
 */
public final class ReloadingGateway implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ReloadingGateway.class);

    private record State(Map<Path, ByteBuffer> files, Settings settings) {}

    private final RouteFolder folder;
    private final Supplier<Settings> settings;
    private final TemporaryFolder copies;
    private final WatchedFiles maps = new WatchedFiles();
    private Path workflows;
    private State good;
    private Map<Path, ByteBuffer> tried;
    private Map<Path, ByteBuffer> seen;
    private SkippedFiles skipped = new SkippedFiles(Map.of(), List.of());
    private @Nullable Gateway gateway;
    private boolean closed;

    public ReloadingGateway(RouteFolder folder, Supplier<Settings> settings) throws IOException {
        this.folder = folder;
        this.settings = settings;
        Settings first = settings.get();
        workflows = first.get(WorkflowSettings.FOLDER);
        tried = read();
        seen = tried;
        good = new State(tried, first);
        copies = TemporaryFolder.make("serai-dev");
    }

    /** Starts the routes as they are now, or throws a {@link SetupException}. */
    public synchronized Gateway start() throws IOException {
        try {
            reportSkipped();
            requireSound(good.settings());
            return run(good);
        } catch (SetupException | IOException e) {
            copies.close();
            throw e;
        }
    }

    /** Reloads once the files have changed and then stayed the same from one call to the next. */
    public synchronized void poll() {
        try {
            reportSkipped();
            Map<Path, ByteBuffer> now = read();
            boolean settled = now.equals(seen);
            seen = now;
            if (!closed && settled && (!now.equals(tried) || maps.haveChanged())) {
                tried = now;
                reload();
            }
        } catch (IOException | SetupException e) {
            LOG.debug("The files are being written, and will be read again", e);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        stop();
        copies.close();
    }

    /** The gateway cannot, since its copy has only the files that are loaded. */
    private void reportSkipped() {
        SkippedFiles now = SkippedFiles.of(folder, good.settings());
        if (!now.equals(skipped)) {
            skipped = now;
            now.log();
        }
    }

    private void reload() throws IOException {
        State next;
        try {
            Settings values = settings.get();
            if (!values.get(WorkflowSettings.FOLDER).equals(workflows)) {
                workflows = values.get(WorkflowSettings.FOLDER);
                tried = read();
            }
            next = new State(tried, values);
            Features.ALL.forEach(feature -> feature.check(next.settings()));
            requireSound(next.settings());
        } catch (RuntimeException | LinkageError e) {
            LOG.error("Not reloaded; the last good routes keep running. {}", e.getMessage());
            return;
        }
        try {
            stop();
            var unused = run(next);
            good = next;
            LOG.info("Reloaded.");
        } catch (IOException | RuntimeException e) {
            goBack(String.valueOf(e.getMessage()));
        }
    }

    private void goBack(String why) {
        try {
            var unused = run(good);
            LOG.error("Not reloaded; the last good routes keep running. {}", why);
        } catch (IOException | RuntimeException e) {
            LOG.error("Not reloaded. {}", why);
            LOG.error("The last good routes did not start either; the next save tries again. {}", e.getMessage());
        }
    }

    private void requireSound(Settings values) {
        int errors = 0;
        RouteCheck.Result check = WorkspaceCheck.of(RouteFolder.find(folder.path()), values);
        maps.watch(check.needed());
        for (Problem problem : check.problems()) {
            errors += problem.kind() == Problem.Kind.ERROR ? 1 : 0;
            LOG.warn("{}", problem);
        }
        if (errors > 0) {
            throw new SetupException("The routes have " + errors + (errors == 1 ? " problem" : " problems") + ".");
        }
    }

    private Gateway run(State state) throws IOException {
        copies.close();
        Path routes = Files.createDirectories(copies.path().resolve("routes"));
        for (Map.Entry<Path, ByteBuffer> file : state.files().entrySet()) {
            Path copy = copies.path().resolve(file.getKey());
            Files.createDirectories(Objects.requireNonNull(copy.getParent()));
            Files.write(copy, bytes(file.getValue()));
        }
        Logging.configure(state.settings(), true);
        Map<String, String> values = new HashMap<>(state.settings().asMap());
        values.put(
                WorkflowSettings.FOLDER.key(),
                Files.createDirectories(copies.path().resolve("workflows")).toString());
        Gateway started = Gateway.start(values, routes, context -> {});
        gateway = started;
        return started;
    }

    private void stop() {
        Gateway last = gateway;
        gateway = null;
        if (last != null) {
            last.close();
        }
    }

    /** Compares contents, since times are coarse and change events do not cross every container's mount. */
    private Map<Path, ByteBuffer> read() throws IOException {
        Map<Path, ByteBuffer> files = new TreeMap<>();
        List<Path> among = new ArrayList<>(folder.files());
        among.addAll(kamelets(folder.path()));
        for (Path file : among) {
            files.put(Path.of("routes").resolve(folder.path().relativize(file)), content(file));
        }
        for (Path file : kamelets(folder.path().resolveSibling("kamelets"))) {
            files.put(
                    Path.of("kamelets")
                            .resolve(folder.path().resolveSibling("kamelets").relativize(file)),
                    content(file));
        }
        for (Path file : RouteFolder.below(workflows)) {
            Path relative = workflows.relativize(file);
            if (isRead(relative)) {
                files.put(Path.of("workflows").resolve(relative), content(file));
            }
        }
        // Only to notice a change: these files have secrets, which must not be copied.
        try (DirectoryStream<Path> settings = Files.newDirectoryStream(Path.of(""), "application{,-*}.properties")) {
            for (Path file : settings) {
                files.put(
                        file,
                        ByteBuffer.allocate(Integer.BYTES)
                                .putInt(0, content(file).hashCode()));
            }
        }
        return files;
    }

    private static boolean isRead(Path amongWorkflows) {
        return switch (amongWorkflows.getNameCount()) {
            case 1 ->
                amongWorkflows.endsWith(WorkflowFolder.PARAMETERS)
                        || amongWorkflows.endsWith(WorkflowFolder.CONNECTIONS);
            case 2 -> amongWorkflows.endsWith(WorkflowFolder.DEFINITION);
            default -> amongWorkflows.getName(0).toString().equalsIgnoreCase("Artifacts");
        };
    }

    private static List<Path> kamelets(Path folder) {
        return RouteFolder.below(folder).stream()
                .filter(RouteFileNames::isKamelet)
                .toList();
    }

    private static ByteBuffer content(Path file) throws IOException {
        return ByteBuffer.wrap(Files.readAllBytes(file));
    }

    private static byte[] bytes(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(0, bytes);
        return bytes;
    }
}
