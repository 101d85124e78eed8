package dev.serai.edge.as2;

import java.io.IOException;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;

/** The last step of the AS2 source: the route has stored the document, so the evidence is kept and the MDN sent. */
public final class As2Acknowledger implements Processor {
    @Override
    public void process(Exchange exchange) throws IOException {
        As2Request.acknowledge(exchange);
    }
}
