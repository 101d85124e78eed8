package dev.serai.faults;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.serai.testing.Outside;
import dev.serai.testing.Program;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;

/**
 * Takes from a folder all that a program had not synced when it ended: the bytes of a file since that file's last sync, and
 * the names in a folder since that folder's. {@code undo-log.c} describes the notes that this reads.
 */
final class PowerCut {
    private static final int NOTE_HEAD = 3 * Long.BYTES;

    private final Path root;
    private final Path log;
    private final Path library;

    private record Note(long size, long offset, byte[] old) {}

    /** Watches {@code root}, which need not exist yet. Its own files go into {@code work}, on the same file system. */
    PowerCut(Path root, Path work) throws IOException {
        this.root = Files.createDirectories(root.getParent()).toRealPath().resolve(root.getFileName());
        log = Files.createDirectories(work.resolve("undo-log"));
        library = work.resolve("undo-log.so");
        String source =
                Path.of("src/test/resources/faults/undo-log.c").toAbsolutePath().toString();
        List<String> command = List.of(
                Outside.program("gcc").toString(),
                "-shared",
                "-fPIC",
                "-pthread",
                "-U_FORTIFY_SOURCE",
                "-o",
                library.toString(),
                source,
                "-ldl");
        try (Program gcc = new Program(work, Map.of(), command)) {
            gcc.succeed();
        }
    }

    /** The command under which a program is watched. One whose syncs are ignored shows what a missing sync costs. */
    String[] watch(boolean ignoreSyncs) {
        return new String[] {
            Outside.program("env").toString(),
            "LD_PRELOAD=" + library,
            "UNDO_ROOT=" + root,
            "UNDO_LOG=" + log,
            "UNDO_IGNORE_SYNCS=" + ignoreSyncs
        };
    }

    /** Call it once the program has ended. Gives the number of changes that it has undone. */
    int discardUnsynced() throws IOException {
        survive();
        int undone = 0;
        try (var notes = Files.newDirectoryStream(log, "*.undo")) {
            for (Path each : notes) {
                undone += undoBytes(
                        each, log.resolve(each.getFileName().toString().replace(".undo", "")));
            }
        }
        undone += undoNames();
        PathUtils.cleanDirectory(log);
        return undone;
    }

    /** Call it after a mere kill. The notes stay, but for any that the kill cut short, so a later cut can still undo them. */
    void survive() throws IOException {
        try (var notes = Files.newDirectoryStream(log, "*.undo")) {
            for (Path each : notes) {
                truncate(
                        each,
                        read(each).stream()
                                .mapToLong(note -> NOTE_HEAD + note.old().length)
                                .sum());
            }
        }
        Path names = log.resolve("names");
        truncate(
                names, Files.exists(names) ? Files.readString(names, ISO_8859_1).lastIndexOf('\n') + 1 : 0);
    }

    private static void truncate(Path path, long length) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            file.setLength(length);
        }
    }

    /** The whole notes of a file, latest first. */
    private static Deque<Note> read(Path notesFile) throws IOException {
        Deque<Note> latestFirst = new ArrayDeque<>();
        ByteBuffer notes = ByteBuffer.wrap(Files.readAllBytes(notesFile)).order(ByteOrder.nativeOrder());
        while (notes.remaining() >= NOTE_HEAD) {
            Note note = new Note(notes.getLong(), notes.getLong(), new byte[(int) notes.getLong()]);
            if (notes.remaining() < note.old().length) {
                break;
            }
            notes.get(note.old());
            latestFirst.push(note);
        }
        return latestFirst;
    }

    private static int undoBytes(Path notesFile, Path target) throws IOException {
        Deque<Note> latestFirst = read(notesFile);
        try (RandomAccessFile file = new RandomAccessFile(target.toFile(), "rw")) {
            for (Note note : latestFirst) {
                file.seek(note.offset());
                file.write(note.old());
                file.setLength(note.size());
            }
        }
        return latestFirst.size();
    }

    private int undoNames() throws IOException {
        String[] lines = Files.readAllLines(log.resolve("names")).toArray(String[]::new);
        Set<Path> syncedLater = new HashSet<>();
        int undone = 0;
        for (int line = lines.length - 1; line >= 0; line--) {
            String kind = lines[line].split(" ", 2)[0];
            Path path = pathIn(lines[line]);
            if (kind.equals("synced")) {
                syncedLater.add(path);
            } else if (kind.equals("renamed")) {
                // A rename is one step, so a sync of either folder keeps both of its halves.
                boolean kept = Stream.of(lines[line - 1], lines[line - 2])
                        .anyMatch(half -> syncedLater.contains(pathIn(half).getParent()));
                line -= kept ? 2 : 0;
            } else if (!syncedLater.contains(path.getParent()) && Files.isDirectory(path.getParent())) {
                restore(path, kind);
                undone++;
            }
        }
        return undone;
    }

    private static Path pathIn(String line) {
        return Path.of(line.split(" ", 2)[1]).normalize();
    }

    private void restore(Path path, String before) throws IOException {
        if (before.equals("folder")) {
            Files.createDirectories(path);
            return;
        }
        if (Files.exists(path)) {
            PathUtils.delete(path);
        }
        if (!before.equals("none")) {
            Files.createLink(path, log.resolve(before));
        }
    }
}
