package com.example;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.Consumer;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.PollingConsumer;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.support.DefaultComponent;
import org.apache.camel.support.DefaultConsumer;
import org.apache.camel.support.DefaultEndpoint;
import org.apache.camel.support.DefaultProducer;
import org.apache.camel.support.ProcessorPollingConsumer;

/** A component as a user might put into ext/: it has no header filter, and copies all headers both ways. */
public final class WireComponent extends DefaultComponent {
    public final List<Map<String, Object>> sent = new CopyOnWriteArrayList<>();
    private final Map<String, Object> fromOutside;
    private volatile DefaultConsumer consumer;

    /** Every message and answer from outside has these headers. */
    public WireComponent(Map<String, Object> fromOutside) {
        this.fromOutside = fromOutside;
    }

    public void receive() throws Exception {
        Exchange exchange = consumer.createExchange(true);
        fill(exchange);
        consumer.getProcessor().process(exchange);
    }

    private void fill(Exchange exchange) {
        exchange.getMessage().setBody("from outside");
        exchange.getMessage().setHeader("CamelWireOffset", 7);
        fromOutside.forEach(exchange.getMessage()::setHeader);
    }

    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) {
        return new DefaultEndpoint(uri, this) {
            @Override
            public Producer createProducer() {
                return new DefaultProducer(this) {
                    @Override
                    public void process(Exchange exchange) {
                        sent.add(Map.copyOf(exchange.getMessage().getHeaders()));
                        fill(exchange);
                    }
                };
            }

            @Override
            public Consumer createConsumer(Processor route) {
                consumer = new DefaultConsumer(this, route);
                return consumer;
            }

            @Override
            public PollingConsumer createPollingConsumer() {
                return new ProcessorPollingConsumer(this, WireComponent.this::fill);
            }
        };
    }
}
