package dev.serai.edge.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.channel.Headers;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.edge.connect.KameletOptions;
import dev.serai.edge.connect.PollingSourceEndpoint;
import dev.serai.edge.connect.SourceDispatcher;
import dev.serai.edge.folder.FinishedFileDetector.Look;
import dev.serai.retry.Fault;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes the finished files of one folder: claims each, stores it, and only then removes it. */
final class DropFolder implements PollingSourceEndpoint.Fetcher {
    private static final Logger LOG = LoggerFactory.getLogger(DropFolder.class);

    private final Path folder;
    private final String node;
    private final PathMatcher include;
    private final PathMatcher ignore;
    private final Optional<String> doneSuffix;
    private final Optional<Path> archive;
    private final Duration interval;
    private final Duration takeover;
    private final FinishedFileDetector finishedFiles;

    DropFolder(KameletOptions options, String node) {
        this.node = node;
        folder = options.get(FolderSettings.PATH).toAbsolutePath().normalize();
        include = options.get(FolderSettings.INCLUDE);
        ignore = options.get(FolderSettings.IGNORE);
        doneSuffix = options.find(FolderSettings.DONE_SUFFIX);
        archive = options.find(FolderSettings.ARCHIVE).map(Path::toAbsolutePath);
        interval = options.get(FolderSettings.INTERVAL);
        takeover = options.get(FolderSettings.TAKEOVER);
        finishedFiles = new FinishedFileDetector(options.get(FolderSettings.STABLE_FOR));
    }

    @FunctionalInterface
    private interface Work {
        void run() throws IOException;
    }

    @Override
    public String name() {
        return "folder " + folder;
    }

    @Override
    public Duration interval() {
        return interval;
    }

    @Override
    public void round(SourceDispatcher dispatcher) throws IOException {
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        finishedFiles.nextRound();
        List<Path> entries = FileClaim.list(folder);
        Map<String, Path> markers = new HashMap<>();
        doneSuffix.ifPresent(suffix -> entries.stream()
                .filter(entry -> entry.toString().endsWith(suffix))
                .forEach(entry -> markers.put(entry.toString(), entry)));
        Map<Path, Look> finished = new HashMap<>();
        for (Path file : entries) {
            if (isWanted(file.getFileName())) {
                finishedFiles.ofFinished(file).ifPresent(look -> finished.put(file, look));
            }
        }
        List<Work> work = new ArrayList<>();
        FileClaim.all(folder).forEach(claim -> work.add(() -> resume(claim, dispatcher)));
        finished.entrySet().stream()
                .sorted(Map.Entry.<Path, Look>comparingByValue(Comparator.comparing(Look::modified))
                        .thenComparing(Map.Entry.comparingByKey()))
                .forEach(entry -> {
                    Optional<Path> marker = doneSuffix.map(suffix -> markers.get(entry.getKey() + suffix));
                    // Without a marker to say otherwise, an empty file is one whose upload has yet to begin.
                    if (doneSuffix.isPresent()
                            ? marker.isPresent()
                            : entry.getValue().size() > 0) {
                        work.add(() -> claim(entry.getKey(), entry.getValue(), marker, dispatcher));
                    }
                });
        runAll(work, dispatcher);
    }

    /** A file that cannot be moved holds up no other. */
    private static void runAll(List<Work> work, SourceDispatcher dispatcher) throws IOException {
        FileSystemException stuck = null;
        for (int i = 0; i < work.size() && dispatcher.isRunning(); i++) {
            try {
                work.get(i).run();
            } catch (NoSuchFileException taken) {
                LOG.debug("Another node was quicker: {}", taken.getFile());
            } catch (FileSystemException e) {
                stuck = e;
            }
        }
        if (stuck != null) {
            throw stuck;
        }
    }

    private boolean isWanted(Path name) {
        String text = name.toString();
        return !text.startsWith(".")
                && doneSuffix.filter(text::endsWith).isEmpty()
                && include.matches(name)
                && !ignore.matches(name);
    }

    private void claim(Path file, Look look, Optional<Path> marker, SourceDispatcher dispatcher) throws IOException {
        FileClaim claim = FileClaim.create(folder, node);
        Path claimed = null;
        try {
            if (Look.at(file).equals(Optional.of(look))) {
                claimed = claim.take(file, marker);
            }
        } finally {
            if (claimed == null) {
                claim.undo(folder);
            }
        }
        if (claimed != null) {
            finishedFiles.moved(file, claimed);
            store(claim, claimed, dispatcher);
        }
    }

    private void resume(FileClaim claim, SourceDispatcher dispatcher) throws IOException {
        if (!claim.isOpenTo(node, takeover)) {
            return;
        }
        Path file = claim.file().orElse(null);
        if (file == null) {
            claim.undo(folder);
        } else if (isWanted(file.getFileName())) {
            store(claim, file, dispatcher);
        }
    }

    private void store(FileClaim claim, Path file, SourceDispatcher dispatcher) throws IOException {
        // A writer that still has the file open goes on writing to it under its new name.
        Optional<Look> look = finishedFiles.ofFinished(file);
        if (look.isEmpty()) {
            return;
        }
        claim.renew();
        Optional<Fault> fault = dispatcher.checkSize(look.get().size());
        if (fault.isEmpty()) {
            try (Spool spool = dispatcher.spool();
                    InputStream in = Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS)) {
                Content body = dispatcher.copy(in, spool);
                if (!Look.at(file).equals(look)) {
                    return;
                }
                String key = String.join("\n", "folder", claim.id(), body.sha256());
                fault = dispatcher.store(
                        body,
                        Map.of(Headers.FILE_NAME, file.getFileName().toString(), Headers.DUPLICATE_KEY, key),
                        spool);
            } catch (AccessDeniedException e) {
                fault = Optional.of(Fault.permanent("unreadable-file", "The gateway's user may not read it."));
            }
        }
        if (Look.at(file).equals(look)) {
            settle(claim, file, fault, dispatcher);
        }
    }

    private void settle(FileClaim claim, Path file, Optional<Fault> fault, SourceDispatcher dispatcher)
            throws IOException {
        String what = "The file " + file.getFileName();
        if (fault.isEmpty()) {
            claim.end(file, archive);
        } else if (fault.get().permanent()) {
            Path kept = claim.end(file, Optional.of(folder.resolve("refused")));
            dispatcher.refused(what, fault.get(), "It is kept as " + kept + ".");
            Files.write(
                    kept.resolveSibling(".reason"),
                    (fault.get().reason() + "\n" + fault.get().detail() + "\n").getBytes(UTF_8));
        } else {
            dispatcher.putOff(what, fault.get());
        }
    }
}
