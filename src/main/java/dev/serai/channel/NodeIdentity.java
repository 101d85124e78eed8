package dev.serai.channel;

import dev.serai.content.DurableFiles;
import dev.serai.settings.CoreSettings;
import dev.serai.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;

/** Tells this node from the others. It is kept in the data folder, so that a node which was killed knows its former self. */
public final class NodeIdentity {
    private NodeIdentity() {}

    public static synchronized String of(Settings settings) throws IOException {
        Path folder = settings.get(CoreSettings.DATA_DIR);
        DurableFiles.createFolders(folder);
        Path file = folder.resolve("node-1");
        if (Files.notExists(file) || Files.size(file) == 0) {
            Files.writeString(file, UUID.randomUUID().toString());
        }
        // Under a new identity, the node would wait for its own leases and claimed files as for another's. The file is
        // synced even if it was there, since the process that wrote it may have been killed before it could.
        DurableFiles.sync(file);
        DurableFiles.sync(folder);
        return Files.readString(file);
    }
}
