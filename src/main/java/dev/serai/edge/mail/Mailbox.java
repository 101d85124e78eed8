package dev.serai.edge.mail;

import dev.serai.channel.Headers;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.edge.connect.KameletOptions;
import dev.serai.edge.connect.PollingSourceEndpoint;
import dev.serai.edge.connect.SourceDispatcher;
import dev.serai.retry.Fault;
import jakarta.mail.FetchProfile;
import jakarta.mail.Flags;
import jakarta.mail.MessageRemovedException;
import jakarta.mail.MessagingException;
import jakarta.mail.UIDFolder;
import jakarta.mail.search.FlagTerm;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.component.mail.JavaMailSender;
import org.apache.camel.component.mail.MailComponent;
import org.apache.camel.component.mail.MailConfiguration;
import org.apache.camel.component.mail.MailConsumer;
import org.apache.camel.component.mail.MailEndpoint;
import org.apache.camel.component.mail.MailMessage;
import org.eclipse.angus.mail.imap.IMAPMessage;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One IMAP folder. Camel's consumer connects and finds the unread mail; each is then stored raw, and marked as seen on
 * the channel's receipt rather than on the mere end of the route.
 */
final class Mailbox implements PollingSourceEndpoint.Fetcher {
    private static final Logger LOG = LoggerFactory.getLogger(Mailbox.class);

    private final String name;
    private final Duration interval;
    private final Poller poller;

    /** Forgotten at a restart, which is how a raised limit or a mended route gets its second chance. */
    private final Set<String> refused = new HashSet<>();

    Mailbox(CamelContext context, KameletOptions options) {
        JavaMailSender client = MailServer.client(options, MailSettings.IMAP);
        MailConfiguration configuration = new MailConfiguration(context);
        configuration.configureProtocol("imap");
        configuration.setHost(client.getHost());
        configuration.setPort(client.getPort());
        configuration.setUsername(options.get(MailSettings.IMAP.username()));
        configuration.setPassword(options.get(MailSettings.IMAP.password()));
        configuration.setFolderName(options.get(MailSettings.FOLDER));
        configuration.setMapMailMessage(false);
        configuration.setPeek(true);
        configuration.setDisconnect(true);
        MailEndpoint endpoint =
                new MailEndpoint("imap://" + client.getHost(), new MailComponent(context), configuration);
        endpoint.setSearchTerm(new FlagTerm(new Flags(Flags.Flag.SEEN), false));
        name = "mail " + configuration.getUsername() + " on " + client.getHost() + "/" + configuration.getFolderName();
        interval = options.get(MailSettings.INTERVAL);
        poller = new Poller(endpoint, client);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Duration interval() {
        return interval;
    }

    @Override
    public void round(SourceDispatcher dispatcher) throws Exception {
        poller.once(dispatcher);
    }

    @Override
    public void close() {
        poller.stop();
    }

    private void take(IMAPMessage mail, SourceDispatcher dispatcher) throws MessagingException, IOException {
        UIDFolder folder = (UIDFolder) mail.getFolder();
        long uid = folder.getUID(mail);
        String identity = folder.getUIDValidity() + "/" + uid;
        if (refused.contains(identity)) {
            return;
        }
        // Asked for alone, since the size otherwise comes with the envelope, which fails on a mail with broken headers.
        FetchProfile size = new FetchProfile();
        size.add(FetchProfile.Item.SIZE);
        mail.getFolder().fetch(new IMAPMessage[] {mail}, size);
        Optional<Fault> fault = dispatcher.checkSize(mail.getSizeLong());
        if (fault.isEmpty()) {
            fault = store(mail, identity, dispatcher);
        }
        String what = "The mail with UID " + uid;
        if (fault.isEmpty()) {
            mail.setFlag(Flags.Flag.SEEN, true);
        } else if (fault.get().permanent()) {
            refused.add(identity);
            dispatcher.refused(what, fault.get(), "It stays in the mailbox, unread and flagged.");
            mail.setFlag(Flags.Flag.FLAGGED, true);
        } else {
            dispatcher.putOff(what, fault.get());
        }
    }

    private Optional<Fault> store(IMAPMessage mail, String identity, SourceDispatcher dispatcher)
            throws MessagingException, IOException {
        mail.setPeek(true);
        try (Spool spool = dispatcher.spool();
                InputStream raw = mail.getMimeStream()) {
            Content body = dispatcher.copy(raw, spool);
            // Not the Message-ID, which the sender chooses and may use twice.
            String key = String.join("\n", name, identity, body.sha256());
            return dispatcher.store(
                    body, Map.of(Headers.CONTENT_TYPE, "message/rfc822", Headers.DUPLICATE_KEY, key), spool);
        }
    }

    /** Camel's consumer, driven by the source's own loop. */
    private final class Poller extends MailConsumer {
        private @Nullable SourceDispatcher dispatcher;
        private @Nullable Throwable failure;

        Poller(MailEndpoint endpoint, JavaMailSender client) {
            super(endpoint, exchange -> {}, client);
            setStartScheduler(false);
        }

        void once(SourceDispatcher to) throws Exception {
            dispatcher = to;
            failure = null;
            start();
            poll();
            if (failure != null) {
                throw failure instanceof Exception known ? known : new IOException(failure.toString(), failure);
            }
        }

        @Override
        public int processBatch(Queue<Object> exchanges) {
            SourceDispatcher to = Objects.requireNonNull(dispatcher);
            int count = 0;
            for (; !exchanges.isEmpty() && to.isRunning(); count++) {
                MailMessage found = (MailMessage) ((Exchange) exchanges.remove()).getIn();
                try {
                    take((IMAPMessage) found.getOriginalMessage(), to);
                } catch (MessageRemovedException removedMeanwhile) {
                    LOG.debug("A mail was removed before it could be taken", removedMeanwhile);
                } catch (MessagingException | IOException unreadable) {
                    // One mail that the server cannot hand over holds up no other.
                    failure = unreadable;
                    if (!found.getOriginalMessage().getFolder().isOpen()) {
                        break;
                    }
                }
            }
            return count;
        }

        @Override
        protected void handleException(Throwable cause) {
            failure = cause;
        }
    }
}
