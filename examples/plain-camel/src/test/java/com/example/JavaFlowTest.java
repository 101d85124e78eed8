package com.example;

import org.apache.camel.CamelContext;

class JavaFlowTest extends OrderFlowContract {
    @Override
    void addFlow(CamelContext camel) throws Exception {
        camel.addRoutes(new OrderRoutes());
    }
}
