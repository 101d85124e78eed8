package dev.serai.edge.folder;

import dev.serai.channel.ContextSettings;
import dev.serai.content.Sha256;
import dev.serai.edge.connect.KameletOptions;
import dev.serai.edge.connect.PollingSourceEndpoint;
import dev.serai.settings.CoreSettings;
import java.nio.file.Path;

/** {@code serai-folder-source}. */
public final class FolderSource extends PollingSourceEndpoint {
    @Override
    protected Fetcher fetcher() {
        Path data = ContextSettings.of(getCamelContext()).get(CoreSettings.DATA_DIR);
        String node = System.getenv("HOSTNAME") + " " + data.toAbsolutePath();
        return new DropFolder(
                new KameletOptions(getCamelContext(), getOption(), FolderSettings.PATH),
                Sha256.of(node).substring(0, 12));
    }
}
