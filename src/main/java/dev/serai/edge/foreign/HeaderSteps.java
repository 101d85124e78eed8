package dev.serai.edge.foreign;

import java.util.Map;
import org.apache.camel.AsyncCallback;
import org.apache.camel.Exchange;
import org.apache.camel.NamedNode;
import org.apache.camel.Processor;
import org.apache.camel.Route;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.model.SetHeaderDefinition;
import org.apache.camel.model.UnmarshalDefinition;
import org.apache.camel.model.dataformat.MimeMultipartDataFormat;
import org.apache.camel.reifier.ProcessorReifier;
import org.apache.camel.support.processor.DelegateAsyncProcessor;
import org.jspecify.annotations.Nullable;

/** The two steps that change who a reserved header is from. */
final class HeaderSteps {
    private HeaderSteps() {}

    static @Nullable Processor build(Route route, NamedNode step) throws Exception {
        if (step instanceof SetHeaderDefinition set && ReservedHeaders.KEY.equalsIgnoreCase(set.getName())) {
            return adoptingTheKey(camels(route, set));
        }
        if (step instanceof UnmarshalDefinition read && read.getDataFormatType() instanceof MimeMultipartDataFormat) {
            return keepingReservedHeaders(camels(route, read));
        }
        return null;
    }

    /** A key that the route sets is its own, even if it is the one that the sender gave. */
    private static Processor adoptingTheKey(Processor setHeader) {
        return new DelegateAsyncProcessor(setHeader) {
            @Override
            public boolean process(Exchange exchange, AsyncCallback callback) {
                exchange.getMessage().removeHeader(ReservedHeaders.RECEIVED_KEY);
                return super.process(exchange, callback);
            }
        };
    }

    /** This data format makes headers of the MIME headers in the body. */
    private static Processor keepingReservedHeaders(Processor unmarshal) {
        return new DelegateAsyncProcessor(unmarshal) {
            @Override
            public boolean process(Exchange exchange, AsyncCallback callback) {
                Map<String, Object> before = ReservedHeaders.copy(exchange.getMessage());
                return super.process(exchange, sync -> {
                    ReservedHeaders.restore(exchange.getMessage(), before);
                    callback.done(sync);
                });
            }
        };
    }

    private static Processor camels(Route route, ProcessorDefinition<?> step) throws Exception {
        return ProcessorReifier.reifier(route, step).createProcessor();
    }
}
