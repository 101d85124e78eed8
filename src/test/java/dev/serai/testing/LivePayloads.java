package dev.serai.testing;

import com.azure.storage.blob.BlobContainerClient;
import com.azure.storage.blob.models.BlobItem;
import java.nio.file.Path;
import java.util.List;

/** What a payload store holds, without the owner's mark and what the sweep has set aside. */
public final class LivePayloads {
    private static final String HOUSEKEEPING = ".serai";

    private LivePayloads() {}

    public static List<Path> in(Path folder) {
        return GatewayClient.filesBelow(folder).stream()
                .filter(file -> !file.startsWith(folder.resolve(HOUSEKEEPING)))
                .toList();
    }

    public static List<String> in(BlobContainerClient container) {
        return container.listBlobs().stream()
                .map(BlobItem::getName)
                .filter(name -> !name.contains("/" + HOUSEKEEPING + "/"))
                .toList();
    }
}
