package dev.serai.workflow.file;

import dev.serai.claim.blob.BlobSettings;
import dev.serai.edge.blob.BlobAccountServer;
import dev.serai.edge.local.LocalFolder;
import dev.serai.edge.login.Login;
import dev.serai.edge.login.Logins;
import dev.serai.edge.remote.RemotePath;
import dev.serai.settings.SetupException;
import dev.serai.settings.ValueType;
import dev.serai.workflow.file.store.FilePaths;
import dev.serai.workflow.file.store.FileSite;
import dev.serai.workflow.spi.Binding;
import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.camel.CamelContext;

/** Reads the connections of Blob Storage and of the file system. */
final class StorageSites {
    private static final int CONNECTIONS = 32;
    private static final String CONNECTION_STRING = "connectionString";
    private static final String ENDPOINT = "blobStorageEndpoint";
    private static final String LOGIN = "login";

    private StorageSites() {}

    /** Nothing is assumed: neither the address of an account, nor an identity of this machine. */
    static FileSite blob(ConnectionValues values) {
        // The managed connector makes a container that is missing, and the built-in one does not.
        boolean makesContainers = values.isManaged();
        boolean byString = values.find(CONNECTION_STRING).isPresent();
        if (!byString && values.has("accessKey")) {
            values.require("The storage account's key.", true, "accessKey");
            values.require("The storage account's name.", false, "accountName");
            values.require(
                    "The storage account's Blob endpoint, such as https://account.blob.core.windows.net.",
                    false,
                    ENDPOINT);
            String joined = "AccountName=" + values.find("accountName").orElse("") + ";AccountKey="
                    + values.secret("accessKey").orElse("") + ";BlobEndpoint="
                    + values.find(ValueType.HTTP_URL, ENDPOINT)
                            .map(URI::toString)
                            .orElse("");
            return values.site(
                    context -> BlobAccountServer.of(context, joined, values.name() + "_accessKey", makesContainers),
                    Optional.empty(),
                    "",
                    CONNECTIONS);
        } else if (!byString && values.has(ENDPOINT, LOGIN)) {
            values.require(
                    "The storage account's Blob endpoint, such as https://account.blob.core.windows.net.",
                    false,
                    ENDPOINT);
            values.require(
                    "The name of a login of the type entra, with the scope https://storage.azure.com/.default.",
                    false,
                    LOGIN);
            Optional<URI> endpoint = values.find(BlobSettings.ENDPOINT.type(), ENDPOINT);
            String login = values.find(LOGIN).orElse("");
            return values.site(
                    context -> BlobAccountServer.of(
                            context, endpoint.orElseThrow(), withToken(context, login, values), makesContainers),
                    Optional.empty(),
                    "",
                    CONNECTIONS);
        }
        values.require(
                "The storage account's connection string, with a key or a shared access signature.",
                true,
                CONNECTION_STRING);
        String text = values.secret(CONNECTION_STRING).orElse("");
        return values.site(
                context ->
                        BlobAccountServer.of(context, text, values.name() + "_" + CONNECTION_STRING, makesContainers),
                Optional.empty(),
                "",
                CONNECTIONS);
    }

    static FileSite folder(ConnectionValues values, Binding binding) {
        String rootFolder = values.find("rootFolder").orElse("");
        Optional<String> folder = values.find("mountPath")
                .or(() -> Optional.of(rootFolder).filter(root -> !root.isEmpty() && !isForeign(root)));
        if (folder.isEmpty()) {
            String[] names =
                    rootFolder.isEmpty() ? new String[] {"mountPath", "rootFolder"} : new String[] {"mountPath"};
            values.require(
                    "The folder of this machine that is the connection's root. Mount a share there first.",
                    false,
                    names);
        } else if (isForeign(folder.get())) {
            binding.warn(values.describe("mountPath") + " is a Windows path. Give it a folder of this machine.");
        }
        return values.site(
                context -> new LocalFolder(Path.of(folder.orElseThrow())),
                Optional.of(RemotePath.HOME),
                rootFolder,
                CONNECTIONS);
    }

    private static boolean isForeign(String path) {
        return FilePaths.isOnWindows(path) && File.separatorChar == '/';
    }

    private static Login withToken(CamelContext context, String name, ConnectionValues values) {
        Login login = Logins.named(context, name, values.describe(LOGIN));
        if (!login.hasToken()) {
            throw new SetupException(values.describe(LOGIN) + " must name a login of the type entra or oauth2.");
        }
        return login;
    }
}
