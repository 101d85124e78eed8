package dev.serai.content;

import dev.serai.concurrent.GroupCommit;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;

/** Lets threads that have changed one folder share a sync of it. A slow or failing folder holds up no other. */
final class FolderSyncs {
    /** Syncs one folder. */
    @FunctionalInterface
    interface Sync {
        void run(Path folder) throws IOException;
    }

    /** A folder is remembered only while it has callers. */
    private record InUse(GroupCommit<Path> syncs, int callers) {}

    private final Map<Path, InUse> folders = new ConcurrentHashMap<>();
    private final Sync sync;

    FolderSyncs(Sync sync) {
        this.sync = sync;
    }

    /** Returns once a sync that began after this call has succeeded. */
    void await(Path folder) throws IOException {
        InUse use = folders.compute(
                folder,
                (key, known) -> known == null
                        ? new InUse(new GroupCommit<>(Integer.MAX_VALUE, same -> sync.run(folder)), 1)
                        : new InUse(known.syncs(), known.callers() + 1));
        try {
            use.syncs().submit(folder);
        } catch (ExecutionException e) {
            throw new IOException("Cannot sync the folder " + folder + ": " + e.getCause(), e.getCause());
        } finally {
            folders.computeIfPresent(
                    folder,
                    (key, known) -> known.callers() == 1 ? null : new InUse(known.syncs(), known.callers() - 1));
        }
    }
}
