package dev.serai.edge.sftp;

import dev.serai.content.Content;
import dev.serai.edge.remote.FileServer;
import dev.serai.edge.remote.RefusedOperationException;
import dev.serai.edge.remote.RemoteEntry;
import dev.serai.edge.remote.RemotePath;
import dev.serai.edge.remote.WireNames;
import dev.serai.retry.Fault;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.net.ftp.FTPClient;
import org.apache.commons.net.ftp.FTPReply;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The files of one FTP or FTPS session. */
final class FtpFiles implements FileServer {
    private static final Logger LOG = LoggerFactory.getLogger(FtpFiles.class);
    private static final int TLS_SESSION_REFUSED = 522;
    private static final Pattern MISSING = Pattern.compile("(?i)no such file|not found|cannot find|n.t exist");
    private static final Pattern FORBIDDEN = Pattern.compile("(?i)denied|permi|not allowed");

    private final FtpTransfers transfers;
    private final FTPClient client;
    private final String home;
    private final boolean machineListing;
    private final FtpListing listing;
    private boolean hasGivenSize;

    @FunctionalInterface
    private interface Transfer {
        void over(Socket data) throws IOException;
    }

    FtpFiles(FtpTransfers transfers, String home) throws IOException {
        this.transfers = transfers;
        this.home = home;
        client = transfers.client();
        machineListing = client.hasFeature("MLST");
        listing = new FtpListing(machineListing);
    }

    /** A full disk or quota passes, and so does a TLS session that has expired, although their codes say otherwise. */
    static Fault fault(int code, String start, String reply) {
        boolean permanent = FTPReply.isNegativePermanent(code)
                && code != FTPReply.STORAGE_ALLOCATION_EXCEEDED
                && code != TLS_SESSION_REFUSED;
        return new Fault(permanent, "ftp-" + code, start + RefusedOperationException.quote(reply), null);
    }

    static void disconnect(FTPClient client) {
        try {
            client.disconnect();
        } catch (IOException e) {
            LOG.debug("An FTP connection did not close in good order", e);
        }
    }

    /** It lists the current folder, since servers read options and wildcards in the argument of LIST. */
    @Override
    public boolean list(RemotePath folder, Consumer<RemoteEntry> each) throws IOException {
        if (!enter(folder)) {
            return false;
        }
        transfer(machineListing ? "MLSD" : "LIST", null, folder, data -> listing.read(data.getInputStream(), each));
        leave();
        return true;
    }

    /** LIST gives times to the minute or to the day. */
    @Override
    public boolean listsVersions() {
        return false;
    }

    @Override
    public Optional<RemoteEntry> find(RemotePath file) throws IOException {
        String size = client.getSize(wire(file));
        if (size == null) {
            return findWithoutSize(file);
        }
        hasGivenSize = true;
        try {
            Instant modified = Objects.requireNonNullElse(client.mdtmInstant(wire(file)), Instant.EPOCH);
            return Optional.of(
                    RemoteEntry.of(file.name(), RemoteEntry.Kind.FILE, Long.parseLong(size.strip()), modified));
        } catch (NumberFormatException e) {
            throw new IOException("The server gives no number as the size of " + file + ".", e);
        }
    }

    /**
     * The code 550 is for a missing file, but also for one whose size the server will not tell. To take that for missing
     * would rename over it, or mistake an upload for one that has been published.
     */
    private Optional<RemoteEntry> findWithoutSize(RemotePath file) throws IOException {
        String reply = client.getReplyString().replace(wire(file), "");
        boolean unavailable = client.getReplyCode() == FTPReply.FILE_UNAVAILABLE;
        RefusedOperationException refusal = refusal("get the size of", file);
        if (!refusal.fault().permanent()) {
            throw refusal;
        } else if (unavailable && MISSING.matcher(reply).find()) {
            return Optional.empty();
        }
        Instant modified = client.mdtmInstant(wire(file));
        if (modified == null
                && unavailable
                && hasGivenSize
                && !FORBIDDEN.matcher(reply).find()) {
            return Optional.empty();
        }
        List<RemoteEntry> found = new ArrayList<>();
        boolean listed = listAround(
                file,
                data -> new FtpListing(false).read(data.getInputStream(), entry -> {
                    if (entry.name().equals(file.name()) && found.isEmpty()) {
                        found.add(entry);
                    }
                }));
        if (found.isEmpty()
                && ((!listed && !unavailable) || (modified != null && client.mdtmInstant(wire(file)) != null))) {
            throw refusal;
        }
        Instant time = Objects.requireNonNullElse(modified, Instant.EPOCH);
        return found.stream()
                .filter(entry -> entry.kind() != RemoteEntry.Kind.FOLDER)
                .map(entry -> RemoteEntry.of(entry.name(), entry.kind(), entry.size(), time))
                .findFirst();
    }

    @Override
    public boolean isFolder(RemotePath path) throws IOException {
        boolean entered = enter(path);
        if (entered) {
            leave();
        }
        return entered;
    }

    @Override
    public void read(RemotePath file, OutputStream out) throws IOException {
        transfer("RETR", wire(file), file, data -> data.getInputStream().transferTo(out));
    }

    @Override
    public void write(RemotePath file, Content content) throws IOException {
        send("STOR", file, content);
    }

    @Override
    public void append(RemotePath file, Content content) throws IOException {
        send("APPE", file, content);
    }

    @Override
    public String absolute(RemotePath path) {
        return path.absolute(home);
    }

    /** All commands but LIST follow a link. A folder that may not be listed does not give its links away. */
    @Override
    public boolean isLink(RemotePath path) throws IOException {
        AtomicBoolean found = new AtomicBoolean();
        listAround(path, data -> found.set(FtpListing.hasLink(data.getInputStream(), path.name())));
        return found.get();
    }

    /** Lists the folder of a path with LIST. False when the server does not allow that. */
    private boolean listAround(RemotePath path, Transfer reader) throws IOException {
        RemotePath folder = path.parent().orElse(null);
        if (folder == null || !enter(folder)) {
            return true;
        }
        boolean allowed = true;
        try {
            transfer("LIST", path.name().startsWith(".") ? "-a" : null, folder, reader);
        } catch (RefusedOperationException e) {
            if (!e.fault().permanent() || !isOpen()) {
                throw e;
            }
            allowed = false;
        }
        leave();
        return allowed;
    }

    private void send(String command, RemotePath file, Content content) throws IOException {
        transfer(command, wire(file), file, data -> {
            content.writeTo(data.getOutputStream());
            // To close with the server's TLS tickets unread would reset the connection, and lose the end of the file.
            data.shutdownOutput();
            data.getInputStream().read();
        });
    }

    @Override
    public void rename(RemotePath from, RemotePath to) throws IOException {
        require(client.rename(wire(from), wire(to)), "rename " + from + " to", to);
    }

    @Override
    public void remove(RemotePath file) throws IOException {
        require(client.deleteFile(wire(file)), "delete", file);
    }

    @Override
    public void makeFolder(RemotePath folder) throws IOException {
        require(client.makeDirectory(wire(folder)), "make the folder", folder);
    }

    @Override
    public void removeFolder(RemotePath folder) throws IOException {
        require(client.removeDirectory(wire(folder)), "delete the folder", folder);
    }

    @Override
    public boolean isOpen() {
        return client.isConnected();
    }

    @Override
    public boolean isAlive() {
        try {
            return client.sendNoOp();
        } catch (IOException e) {
            return false;
        }
    }

    @Override
    public void close() {
        disconnect(client);
    }

    private boolean enter(RemotePath folder) throws IOException {
        boolean entered = client.changeWorkingDirectory(wire(folder));
        require(entered || client.getReplyCode() == FTPReply.FILE_UNAVAILABLE, "enter", folder);
        return entered;
    }

    /** Some servers cannot delete the folder that a session is in. */
    private void leave() throws IOException {
        client.changeWorkingDirectory(wire(RemotePath.HOME));
    }

    private void transfer(String command, @Nullable String argument, RemotePath path, Transfer transfer)
            throws IOException {
        String verb =
                switch (command) {
                    case "RETR" -> "read";
                    case "STOR", "APPE" -> "write";
                    default -> "list";
                };
        try (Socket data = transfers.open(command, argument)) {
            if (data == null) {
                throw refusal(verb, path);
            }
            transfer.over(data);
        }
        if (!client.completePendingCommand()) {
            RefusedOperationException broken = refusal(verb, path);
            // The next transfer gets a new TLS session, in case this one's was the cause.
            close();
            throw broken;
        }
    }

    private void require(boolean done, String verb, RemotePath path) {
        if (!done) {
            throw refusal(verb, path);
        }
    }

    private RefusedOperationException refusal(String verb, RemotePath path) {
        String reply = WireNames.decode(client.getReplyString());
        return new RefusedOperationException(
                fault(client.getReplyCode(), "Cannot " + verb + " " + path + ": ", reply), null);
    }

    private String wire(RemotePath path) {
        return WireNames.encode(path.absolute(home));
    }
}
