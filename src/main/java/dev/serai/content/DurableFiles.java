package dev.serai.content;

import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** File operations whose result survives a power cut. */
public final class DurableFiles {
    private static final boolean WINDOWS = File.separatorChar == '\\';

    /** Folders that one thread has made, and that another must not yet take for durable. */
    private static final Set<Path> UNSYNCED = ConcurrentHashMap.newKeySet();

    private static final FolderSyncs FOLDER_SYNCS = new FolderSyncs(DurableFiles::sync);

    private DurableFiles() {}

    /** Writes and syncs a file. Its name is durable only once its folder is synced too. */
    public static void write(Path file, Content content) throws IOException {
        try (FileChannel out = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            if (content.file().isPresent()) {
                copy(content.file().get(), content.size(), out);
            } else {
                content.writeTo(Channels.newOutputStream(out));
            }
            out.force(false);
        }
    }

    /** Syncs a file or a folder. Windows cannot sync a folder, and does not need to. */
    public static void sync(Path path) throws IOException {
        if (WINDOWS && Files.isDirectory(path)) {
            return;
        }
        try (FileChannel channel =
                FileChannel.open(path, WINDOWS ? StandardOpenOption.WRITE : StandardOpenOption.READ)) {
            channel.force(true);
        }
    }

    /** Makes the names in a folder durable, by a sync that it shares with other threads that write there. */
    public static void syncFolder(Path folder) throws IOException {
        FOLDER_SYNCS.await(folder);
    }

    private static void copy(Path file, long size, FileChannel out) throws IOException {
        try (FileChannel in = FileChannel.open(file)) {
            WriteBack writeBack = new WriteBack(out);
            for (long done = 0; done < size; ) {
                writeBack.reached(done);
                long moved = in.transferTo(done, Math.min(size - done, WriteBack.STEP), out);
                if (moved == 0) {
                    throw new EOFException(file + " is " + (size - done) + " bytes shorter than it was");
                }
                done += moved;
            }
            writeBack.await();
        }
    }

    /** Makes a folder and those above it. */
    public static void createFolders(Path folder) throws IOException {
        Path absolute = folder.toAbsolutePath();
        Path parent = absolute.getParent();
        if (parent != null && (!Files.isDirectory(absolute) || UNSYNCED.contains(absolute))) {
            createFolders(parent);
            UNSYNCED.add(absolute);
            try {
                Files.createDirectories(absolute);
                sync(parent);
            } finally {
                UNSYNCED.remove(absolute);
            }
        }
    }
}
