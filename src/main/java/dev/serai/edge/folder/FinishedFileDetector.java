package dev.serai.edge.folder;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tells which files have stopped changing, by watching them: their own times may come from another machine's clock. */
final class FinishedFileDetector {
    private final Duration stableFor;
    private Map<Path, Sighting> earlier = new HashMap<>();
    private Map<Path, Sighting> current = new HashMap<>();

    /** What a write or a replacement changes, and a rename does not. */
    record Look(long size, FileTime modified, @Nullable Object inode) {
        /** Nothing for what is gone, or is no plain file. */
        static Optional<Look> at(Path file) throws IOException {
            try {
                BasicFileAttributes facts =
                        Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
                return facts.isRegularFile()
                        ? Optional.of(new Look(facts.size(), facts.lastModifiedTime(), facts.fileKey()))
                        : Optional.empty();
            } catch (NoSuchFileException gone) {
                return Optional.empty();
            }
        }
    }

    private record Sighting(Look look, long since) {}

    FinishedFileDetector(Duration stableFor) {
        this.stableFor = stableFor;
    }

    /** Forgets the files that the last round did not see. */
    void nextRound() {
        earlier = current;
        current = new HashMap<>();
    }

    /** How the file looks, if it has looked so for long enough. */
    Optional<Look> ofFinished(Path file) throws IOException {
        Look look = Look.at(file).orElse(null);
        if (look == null) {
            return Optional.empty();
        }
        long now = System.nanoTime();
        Sighting known = current.getOrDefault(file, earlier.get(file));
        Sighting sighting = known != null && known.look().equals(look) ? known : new Sighting(look, now);
        current.put(file, sighting);
        return now - sighting.since() >= stableFor.toNanos() ? Optional.of(look) : Optional.empty();
    }

    void moved(Path from, Path to) {
        Optional.ofNullable(current.remove(from)).ifPresent(sighting -> current.put(to, sighting));
    }
}
