package dev.serai.edge.mail;

import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import jakarta.mail.AuthenticationFailedException;
import jakarta.mail.Folder;
import jakarta.mail.FolderNotFoundException;
import jakarta.mail.MessageRemovedException;
import jakarta.mail.MessagingException;
import jakarta.mail.Store;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.LongStream;
import org.apache.camel.component.mail.JavaMailSender;
import org.eclipse.angus.mail.iap.Response;
import org.eclipse.angus.mail.imap.IMAPFolder;
import org.eclipse.angus.mail.imap.protocol.BODY;
import org.eclipse.angus.mail.imap.protocol.FetchResponse;
import org.eclipse.angus.mail.imap.protocol.IMAPResponse;
import org.eclipse.angus.mail.imap.protocol.Item;
import org.eclipse.angus.mail.imap.protocol.RFC822SIZE;
import org.eclipse.angus.mail.imap.protocol.UID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An open IMAP folder whose mails are named by UID. It asks for no header, envelope or body structure, whose sizes the
 * sender chooses, and it goes round the library's message objects, which stay in memory while the folder is open.
 */
final class ImapFolder implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ImapFolder.class);
    private static final int PAGE = 5000;

    /** A range of UIDs that holds a bounded number of mails. */
    record Page(long first, String last) {}

    private final Store store;
    private final IMAPFolder folder;

    private ImapFolder(Store store, IMAPFolder folder) {
        this.store = store;
        this.folder = folder;
    }

    /** Throws a fault that says which step failed. */
    static ImapFolder open(JavaMailSender account, String name) throws MessagingException {
        Store store = account.getSession().getStore("imap");
        String server = account.getHost() + ":" + account.getPort();
        String step = "Cannot connect to " + server;
        try {
            store.connect(account.getHost(), account.getPort(), account.getUsername(), account.getPassword());
            step = "Cannot open the folder " + name;
            IMAPFolder folder = (IMAPFolder) store.getFolder(name);
            folder.open(Folder.READ_WRITE);
            return new ImapFolder(store, folder);
        } catch (MessagingException e) {
            disconnect(store);
            if (e instanceof AuthenticationFailedException) {
                step = server + " refused the login of " + account.getUsername();
            }
            String cause = e instanceof FolderNotFoundException ? "the server has no such folder" : innermost(e);
            throw new FaultException(Fault.temporary("mailbox-unavailable", step + ": " + cause), e);
        }
    }

    long uidValidity() throws MessagingException {
        return folder.getUIDValidity();
    }

    /** The whole folder, oldest first. To be called before any other use, while the mails' numbers still hold. */
    List<Page> pages() throws MessagingException {
        List<Page> pages = new ArrayList<>();
        int count = folder.getMessageCount();
        long first = 1;
        for (int number = PAGE; number < count; number += PAGE) {
            long last = folder.getUID(folder.getMessage(number));
            pages.add(new Page(first, Long.toString(last)));
            first = last + 1;
        }
        if (count > 0) {
            pages.add(new Page(first, "*"));
        }
        return pages;
    }

    long[] unread(Page page) throws MessagingException {
        // A range that ends in * holds the last mail even when that lies before its start.
        return search(page.first() + ":" + page.last() + " UNSEEN UNDELETED")
                .filter(uid -> uid >= page.first())
                .sorted()
                .toArray();
    }

    /** Some servers only estimate it. */
    long size(long uid) throws MessagingException {
        return fetch(uid, "RFC822.SIZE", RFC822SIZE.class)
                .orElseThrow(() -> new MessageRemovedException("The mail with UID " + uid + " is gone."))
                .size;
    }

    /** Nothing when the server sends no bytes. The mail stays unread. */
    Optional<BODY> part(long uid, long offset, int length) throws MessagingException {
        return fetch(uid, "BODY.PEEK[]<" + offset + "." + length + ">", BODY.class)
                .filter(body -> body.getByteArray() != null);
    }

    boolean exists(long uid) throws MessagingException {
        // Only now may the server tell that another client has removed it.
        command("NOOP");
        return search(Long.toString(uid)).anyMatch(found -> found == uid);
    }

    void flag(long uid, String flag) throws MessagingException {
        command("UID STORE " + uid + " +FLAGS.SILENT (" + flag + ")");
    }

    /** Expunges the mail that is marked as deleted. */
    @Override
    public void close() {
        try {
            folder.close(true);
        } catch (MessagingException | IllegalStateException e) {
            LOG.debug("A mail folder did not close cleanly", e);
        }
        disconnect(store);
    }

    private LongStream search(String uidsAndKeys) throws MessagingException {
        LongStream.Builder found = LongStream.builder();
        for (Response response : command("UID SEARCH UID " + uidsAndKeys)) {
            if (response instanceof IMAPResponse line && line.keyEquals("SEARCH")) {
                for (long uid = line.readLong(); uid != -1; uid = line.readLong()) {
                    found.add(uid);
                }
            }
        }
        return found.build();
    }

    private <T extends Item> Optional<T> fetch(long uid, String item, Class<T> type) throws MessagingException {
        for (Response response : command("UID FETCH " + uid + " (" + item + ")")) {
            if (response instanceof FetchResponse data) {
                UID whose = data.getItem(UID.class);
                T found = data.getItem(type);
                if (found != null && (whose == null || whose.uid == uid)) {
                    return Optional.of(found);
                }
            }
        }
        return Optional.empty();
    }

    private Response[] command(String text) throws MessagingException {
        return (Response[]) folder.doCommand(protocol -> {
            Response[] responses = protocol.command(text, null);
            protocol.handleResult(responses[responses.length - 1]);
            return responses;
        });
    }

    private static void disconnect(Store store) {
        try {
            store.close();
        } catch (MessagingException e) {
            LOG.debug("A mail server's connection did not close cleanly", e);
        }
    }

    private static String innermost(Throwable failure) {
        Throwable cause = failure.getCause();
        if (cause != null) {
            return innermost(cause);
        }
        String message = Objects.requireNonNullElse(failure.getMessage(), "");
        return failure instanceof IOException ? failure.getClass().getSimpleName() + ": " + message : message;
    }
}
