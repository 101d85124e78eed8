package dev.serai.channel.deadletter;

import dev.serai.channel.consumer.RouteRun;
import org.apache.camel.AsyncCallback;
import org.apache.camel.AsyncProcessor;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePropertyKey;
import org.apache.camel.Producer;
import org.apache.camel.support.AsyncProcessorConverterHelper;
import org.apache.camel.support.DefaultAsyncProducer;
import org.apache.camel.support.service.ServiceHelper;

/**
 * Keeps a failure that ends in {@code serai:dead-letters} from completing what the route has polled. The route counts as
 * a success, but the dead letter is that of its own message, if it has one.
 */
public final class PollAwareDeadLetterProducer extends DefaultAsyncProducer {
    private final AsyncProcessor deadLetters;

    public PollAwareDeadLetterProducer(Producer deadLetters) {
        super(deadLetters.getEndpoint());
        this.deadLetters = AsyncProcessorConverterHelper.convert(deadLetters);
    }

    @Override
    public boolean process(Exchange exchange, AsyncCallback callback) {
        if (exchange.getProperty(ExchangePropertyKey.EXCEPTION_CAUGHT) instanceof Throwable caught) {
            RouteRun.fail(exchange, caught);
        }
        return deadLetters.process(exchange, callback);
    }

    @Override
    protected void doStart() {
        ServiceHelper.startService(deadLetters);
    }

    @Override
    protected void doStop() {
        ServiceHelper.stopService(deadLetters);
    }
}
