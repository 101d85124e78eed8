package dev.serai.channel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.StreamCache;
import org.apache.camel.WrappedFile;
import org.jspecify.annotations.Nullable;

/** Moves bodies between Camel exchanges and {@link Content}, without holding a large one in memory. */
public final class Bodies {
    /** The registry name of the folder that scratch files go to; without it they go to the system's. */
    public static final String SCRATCH_FOLDER = "seraiScratchFolder";

    private Bodies() {}

    /** The body, whatever its type. Text becomes UTF-8, and a stream that can be read only once is replaced. */
    public static Content read(Exchange exchange) throws IOException {
        Message message = exchange.getMessage();
        Object body = message.getBody();
        Content content = of(body, exchange);
        if (!(body instanceof ContentStream) && (body instanceof InputStream || body instanceof WrappedFile)) {
            write(message, content);
        }
        return content;
    }

    /** The bytes of any value that could be a body. A stream that can be read only once is used up. */
    public static Content of(@Nullable Object value, Exchange exchange) throws IOException {
        if (value == null) {
            return Content.of(new byte[0]);
        } else if (value instanceof byte[] bytes) {
            return Content.of(bytes);
        } else if (value instanceof ContentStream stream) {
            return stream.content();
        } else if (value instanceof Content content) {
            return content;
        } else if (value instanceof CharSequence text) {
            return Content.of(text.toString().getBytes(UTF_8));
        } else if (value instanceof StreamCache cache) {
            cache.reset();
        }
        InputStream stream = exchange.getContext().getTypeConverter().convertTo(InputStream.class, exchange, value);
        if (stream == null) {
            throw new FaultException(Fault.permanent(
                    "unsupported-body",
                    "A body of type " + value.getClass().getName()
                            + " has no bytes. Marshal it first, to JSON for example."));
        }
        try (stream) {
            return spool(exchange).copy(stream);
        }
    }

    /** The content as a stream that Camel rewinds before each step. */
    public static InputStream asStream(Content content) {
        return new ContentStream(content);
    }

    /**
     * Gives a large body a life of its own, for a step that holds exchanges in memory after their route has ended.
     *
     * @return false when that failed, which the exchange then says
     */
    public static boolean detach(Exchange exchange) {
        return ScratchScope.detachBody(exchange);
    }

    /** Sets the body: a byte array when it is small, else a stream that can be read again and again. */
    public static void write(Message message, Content content) throws IOException {
        boolean small = content.size() <= Spool.MEMORY_LIMIT && !(content instanceof UnreadableContent);
        message.setBody(small ? content.bytes() : new ContentStream(content));
    }

    /** Scratch space that lasts until the exchange is done, or until the part of a split that it holds is. */
    public static Spool spool(Exchange exchange) {
        return ScratchScope.enter(exchange, Bodies::scratchFolder).spool;
    }

    public static Path scratchFolder(CamelContext context) {
        Path folder = context.getRegistry().lookupByNameAndType(SCRATCH_FOLDER, Path.class);
        return folder != null ? folder : Path.of(System.getProperty("java.io.tmpdir"));
    }

    /** Lets the exchange use a spool that its consumer closes. */
    public static void lend(Exchange exchange, Spool spool) {
        ScratchScope.lend(exchange, spool);
    }
}
