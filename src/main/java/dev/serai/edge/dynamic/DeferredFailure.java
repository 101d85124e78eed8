package dev.serai.edge.dynamic;

import java.util.Iterator;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Expression;
import org.apache.camel.support.ExpressionAdapter;
import org.jspecify.annotations.Nullable;

/**
 * The expression of a dynamic router. If that throws, Camel never finishes the exchange, so the failure is put off until
 * the router takes the next address, where it is caught.
 */
final class DeferredFailure extends ExpressionAdapter {
    private final Expression addresses;

    DeferredFailure(Expression addresses) {
        this.addresses = addresses;
    }

    @Override
    public void init(CamelContext context) {
        addresses.init(context);
    }

    @Override
    public @Nullable Object evaluate(Exchange exchange) {
        try {
            return addresses.evaluate(exchange, Object.class);
        } catch (RuntimeException failure) {
            return new Iterator<Object>() {
                @Override
                public boolean hasNext() {
                    return true;
                }

                @Override
                public Object next() {
                    throw failure;
                }
            };
        }
    }

    @Override
    public String toString() {
        return addresses.toString();
    }
}
