package dev.serai.broker.artemis;

import dev.serai.broker.BrokerException;
import dev.serai.content.DurableFiles;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.activemq.artemis.api.core.ActiveMQException;
import org.apache.activemq.artemis.api.core.ICoreMessage;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.api.core.client.ClientConsumer;
import org.apache.activemq.artemis.api.core.client.ClientMessage;
import org.apache.activemq.artemis.api.core.client.ClientSession;
import org.apache.activemq.artemis.api.core.client.ClientSessionFactory;
import org.apache.activemq.artemis.api.core.client.MessageHandler;
import org.apache.activemq.artemis.core.client.impl.ClientConsumerImpl;
import org.apache.activemq.artemis.core.client.impl.ClientConsumerInternal;
import org.apache.activemq.artemis.core.client.impl.ClientMessageInternal;
import org.apache.activemq.artemis.core.client.impl.ClientSessionInternal;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.io.IOCriticalErrorListener;
import org.apache.activemq.artemis.core.io.SequentialFile;
import org.apache.activemq.artemis.core.io.SequentialFileFactory;
import org.apache.activemq.artemis.core.io.nio.NIOSequentialFileFactory;
import org.apache.activemq.artemis.core.journal.Journal;
import org.apache.activemq.artemis.core.journal.impl.JournalImpl;
import org.apache.activemq.artemis.core.message.impl.CoreMessage;
import org.apache.activemq.artemis.core.paging.PagingStoreFactory;
import org.apache.activemq.artemis.core.paging.impl.PagingStoreFactoryNIO;
import org.apache.activemq.artemis.core.persistence.StorageManager;
import org.apache.activemq.artemis.core.persistence.impl.journal.JournalStorageManager;
import org.apache.activemq.artemis.core.postoffice.Binding;
import org.apache.activemq.artemis.core.protocol.core.impl.ActiveMQConsumerContext;
import org.apache.activemq.artemis.core.protocol.core.impl.ActiveMQSessionContext;
import org.apache.activemq.artemis.core.protocol.core.impl.wireformat.SessionConsumerFlowCreditMessage;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.MessageReference;
import org.apache.activemq.artemis.core.server.Queue;
import org.apache.activemq.artemis.core.server.impl.ActiveMQServerImpl;
import org.apache.activemq.artemis.core.server.impl.QueueImpl;
import org.apache.activemq.artemis.core.transaction.Transaction;
import org.apache.activemq.artemis.core.transaction.impl.TransactionImpl;
import org.apache.activemq.artemis.spi.core.remoting.Connection;
import org.apache.activemq.artemis.utils.SizeAwareMetric;
import org.apache.activemq.artemis.utils.collections.LinkedListIterator;
import org.jspecify.annotations.Nullable;

/**
 * Every use of what Artemis does not offer as an API, with its reason and the test that fails when an upgrade breaks it.
 * Run the long fault run after an upgrade as well.
 */
public final class ArtemisInternals {
    private ArtemisInternals() {}

    /**
     * A server on files whose failed writes fail. The stock files report an I/O error to a listener and carry on, so that
     * the sync which follows confirms a transaction that was never written; and they take a write that a full disk cut
     * short for a whole one. Tested by {@code FailingDiskIT}.
     *
     * <p>It also syncs what the stock server never does: the names of its files, and the file that says whose pages a
     * folder holds, without which they are ignored. Tested by {@code PowerCutIT}.
     *
     * @param onFailure hears of every I/O error, and is the one to stop the server
     */
    public static ActiveMQServer strictServer(Configuration configuration, Consumer<Throwable> onFailure) {
        return new StrictServer(configuration, onFailure);
    }

    /** Lets many channels' work share one sync, which no client session can. Tested by {@code EmbeddedBrokerTest}. */
    public static Transaction transaction(ActiveMQServer server) {
        return new TransactionImpl(server.getStorageManager());
    }

    /** A message that is made without a client session, for such a transaction. Tested by {@code EmbeddedBrokerTest}. */
    public static ICoreMessage message(ActiveMQServer server, int size) {
        return new CoreMessage(server.getStorageManager().generateID(), size);
    }

    /**
     * Comes after a start, before any queue is read. Artemis counts a scheduled message against its queue's memory when it
     * loads it, and again when it is due, and frees it once. With a megabyte of them the queue then never reads its pages.
     * Tested by {@code EmbeddedBrokerTest}.
     */
    public static void recountMemory(ActiveMQServer server) throws ReflectiveOperationException {
        Field memory = QueueImpl.class.getDeclaredField("queueMemorySize");
        memory.setAccessible(true);
        for (Binding binding : server.getPostOffice().getAllBindings().toList()) {
            if (binding.getBindable() instanceof QueueImpl queue) {
                synchronized (queue) {
                    SizeAwareMetric counted = (SizeAwareMetric) memory.get(queue);
                    long excess = counted.getSize();
                    try (LinkedListIterator<MessageReference> held = queue.iterator()) {
                        while (held.hasNext()) {
                            excess -= held.next().getMessageMemoryEstimate();
                        }
                    }
                    if (excess > 0) {
                        counted.addSize(-Math.toIntExact(excess), true);
                    }
                }
            }
        }
    }

    /** A queue reports too few messages until it has counted its pages after a start. Tested by {@code PagedBacklogIT}. */
    public static boolean hasCountedPages(Queue queue) {
        return queue.getPagingStore().getCursorProvider().isRebuildDone();
    }

    /**
     * Waits until a queue has taken in what was routed to it, which it neither counts nor shows before. Its {@code
     * flushExecutor} returns at once while that work has not begun. Tested by {@code EmbeddedBrokerTest}.
     *
     * @return false when the queue is too busy to say
     */
    public static boolean hasTakenIn(Queue queue) {
        CountDownLatch reached = new CountDownLatch(1);
        queue.flushOnIntermediate(reached::countDown);
        try {
            return reached.await(10, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    /** Closing a session waits for a server that may hang, and closing its socket does not. Tested by {@code ArtemisServerTest}. */
    static final class Transport {
        private final Connection socket;

        Transport(ClientSessionFactory connection) {
            socket = connection.getConnection().getTransportConnection();
        }

        boolean isOpen() {
            return socket.isOpen();
        }

        void forceClose() {
            socket.forceClose();
        }
    }

    /**
     * Makes a consumer take only what {@link #grant} allows. Artemis would otherwise renew its credit by itself, and
     * prefetch messages that another node could be working on. Tested by {@code ArtemisBrokerTest}.
     */
    static void receiveOnCredit(ClientConsumer consumer, MessageHandler handler) throws ActiveMQException {
        ((ClientConsumerInternal) consumer).setManualFlowMessageHandler(handler);
    }

    /** Lets the server send a consumer this many more bytes. */
    static void grant(ClientSession session, ClientConsumer consumer, int bytes) {
        ((ClientSessionInternal) session).getSessionContext().sendConsumerCredits(consumer, bytes);
    }

    /** The same, but the grant waits for the next packet that is flushed. Tested by {@code ArtemisBrokerTest}. */
    static void grantWithNext(ClientSession session, ClientConsumer consumer, int bytes) {
        ActiveMQSessionContext context = (ActiveMQSessionContext) ((ClientSessionInternal) session).getSessionContext();
        long id = ((ActiveMQConsumerContext) consumer.getConsumerContext()).getId();
        context.getSessionChannel().sendBatched(new SessionConsumerFlowCreditMessage(id, bytes));
    }

    /**
     * Says whether a consumer without a window grants one byte by itself when its handler returns. That costs a packet,
     * and the session's one delivering thread waits for another thread to send it, which about doubles the work for a
     * small message. Comes from the handler. Tested by {@code ArtemisServerTest}.
     */
    static void grantByteAfterHandler(ClientConsumer consumer, boolean wanted) {
        try {
            ConsumerWindow.SIZE.setInt(consumer, wanted ? 0 : 1);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    /** How much of its consumer's credit a message has used. */
    static int cost(ClientMessage message) {
        return ((ClientMessageInternal) message).getFlowControlSize();
    }

    /** A class of its own, so that the embedded broker does not load the client. */
    private static final class ConsumerWindow {
        static final Field SIZE = size();

        private static Field size() {
            try {
                Field size = ClientConsumerImpl.class.getDeclaredField("clientWindowSize");
                size.setAccessible(true);
                return size;
            } catch (NoSuchFieldException e) {
                throw new IllegalStateException("This version of the Artemis client is not supported.", e);
            }
        }
    }

    private static final class StrictServer extends ActiveMQServerImpl {
        private final IOCriticalErrorListener listener;

        StrictServer(Configuration configuration, Consumer<Throwable> onFailure) {
            super(configuration);
            listener = (cause, message, file) -> onFailure.accept(cause);
            registerActivationFailureListener(onFailure::accept);
            registerIOCriticalErrorListener(listener);
        }

        @Override
        protected StorageManager createStorageManager() {
            return new JournalStorageManager(
                    getConfiguration(),
                    getCriticalAnalyzer(),
                    executorFactory,
                    scheduledPool,
                    ioExecutorFactory,
                    listener) {
                /** The journal of queues has no method that makes it, so it is made again on other files. */
                @Override
                protected void init(Configuration config, IOCriticalErrorListener errors) {
                    super.init(config, errors);
                    bindingsFF = new DurablyNamedFiles(config.getBindingsLocation(), 0, 0, errors);
                    bindingsJournal = new JournalImpl(
                            ioExecutorFactory,
                            bindingsJournal.getFileSize(),
                            2,
                            config.getJournalPoolFiles(),
                            config.getJournalCompactMinFiles(),
                            config.getJournalCompactPercentage(),
                            config.getJournalFileOpenTimeout(),
                            bindingsFF,
                            "activemq-bindings",
                            "bindings",
                            1,
                            0,
                            errors,
                            config.getJournalMaxAtticFiles());
                    originalBindingsJournal = bindingsJournal;
                }

                @Override
                protected Journal createMessageJournal(
                        Configuration config, IOCriticalErrorListener errors, int fileSize) {
                    journalFF = new StrictFiles(
                            config.getJournalLocation(),
                            config.getJournalBufferSize_NIO(),
                            config.getJournalBufferTimeout_NIO(),
                            errors);
                    return super.createMessageJournal(config, errors, fileSize);
                }
            };
        }

        @Override
        protected PagingStoreFactory getPagingStoreFactory() {
            File folder = getConfiguration().getPagingLocation();
            return new PagingStoreFactoryNIO(
                    getStorageManager(),
                    folder,
                    getConfiguration().getPageSyncTimeout(),
                    scheduledPool,
                    pageExecutorFactory,
                    true,
                    listener) {
                @Override
                public synchronized SequentialFileFactory newFileFactory(SimpleString address) throws Exception {
                    DurableFiles.createFolders(folder.toPath());
                    SequentialFileFactory pages = super.newFileFactory(address);
                    DurableFiles.sync(pages.getDirectory().toPath().resolve(ADDRESS_FILE));
                    DurableFiles.sync(pages.getDirectory().toPath());
                    DurableFiles.sync(folder.toPath());
                    return pages;
                }

                @Override
                protected SequentialFileFactory newFileFactory(String name) {
                    return new StrictFiles(new File(folder, name), 0, 0, listener) {
                        /** Page files grow, so a full disk can cut a write short. From the heap, Artemis writes all or throws. */
                        @Override
                        public ByteBuffer newBuffer(int size, boolean zeroed) {
                            return ByteBuffer.allocate(size);
                        }
                    };
                }
            };
        }

        /** Syncs the folder when a file is made, renamed or deleted. Some of those methods are final, hence the proxy. */
        private static class DurablyNamedFiles extends NIOSequentialFileFactory {
            DurablyNamedFiles(File folder, int bufferSize, int bufferTimeout, IOCriticalErrorListener listener) {
                super(folder, bufferSize > 0, bufferSize, bufferTimeout, 1, false, listener, null);
            }

            @Override
            public SequentialFile createSequentialFile(String name) {
                return syncingNames(super.createSequentialFile(name));
            }

            private SequentialFile syncingNames(SequentialFile file) {
                return (SequentialFile) Proxy.newProxyInstance(
                        SequentialFile.class.getClassLoader(),
                        new Class<?>[] {SequentialFile.class},
                        (proxy, method, arguments) -> call(file, method, arguments));
            }

            private @Nullable Object call(SequentialFile file, Method method, Object @Nullable [] arguments)
                    throws Throwable {
                boolean changesNames =
                        switch (method.getName()) {
                            case "open" -> !file.exists();
                            case "delete" -> file.exists();
                            case "renameTo" -> true;
                            default -> false;
                        };
                Object result;
                try {
                    result = method.invoke(file, arguments);
                } catch (InvocationTargetException e) {
                    throw e.getTargetException();
                }
                if (changesNames) {
                    syncFolder(file);
                }
                return result instanceof SequentialFile clone ? syncingNames(clone) : result;
            }

            private void syncFolder(SequentialFile file) throws IOException {
                try {
                    DurableFiles.sync(getDirectory().toPath());
                } catch (ClosedChannelException interrupted) {
                    throw interrupted;
                } catch (IOException e) {
                    onIOError(e, e.toString(), file);
                    throw e;
                }
            }
        }

        private static class StrictFiles extends DurablyNamedFiles {
            StrictFiles(File folder, int bufferSize, int bufferTimeout, IOCriticalErrorListener listener) {
                super(folder, bufferSize, bufferTimeout, listener);
            }

            @Override
            public void onIOError(Throwable cause, String message, String file) {
                super.onIOError(cause, message, file);
                throw new BrokerException("Cannot write " + file + ": " + message, cause);
            }

            /** Keeps a write and its sync in one step, whose callbacks then hear of a failure of either. */
            @Override
            public boolean isSyncSupported() {
                return false;
            }
        }
    }
}
