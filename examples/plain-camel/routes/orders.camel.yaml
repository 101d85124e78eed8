- route:
    id: receive
    from:
      uri: platform-http:/orders?httpMethodRestrict=POST
      steps:
        # Camel hands every request header and query parameter on. This flow needs none of them.
        - removeHeaders: {pattern: "*"}
        - to: serai:orders
        - setHeader: {name: CamelHttpResponseCode, constant: 202}
        - setHeader: {name: Content-Type, constant: application/json}
        - setBody: {simple: '{"id":"${header.SeraiMessageId}"}'}

- route:
    id: convert
    from:
      uri: serai:orders
      steps:
        - unmarshal: {jacksonXml: {}}
        - validate: {simple: "${body[number]} != null"}
        - setHeader: {name: SeraiTrack.order, simple: "${body[number]}"}
        - marshal: {json: {library: Jackson}}
        # Each receiver has a channel of its own, so that it fails and is retried alone.
        - multicast:
            steps:
              - to: serai:erp
              - to: serai:bus
              - to: serai:mail

- route:
    id: to-erp
    from:
      uri: serai:erp
      steps:
        - toD: "{{erp.url}}/${header[SeraiTrack.order]}?httpMethod=PUT"

- route:
    id: to-bus
    from:
      uri: serai:bus
      steps:
        - setHeader: {name: Idempotency-Key, simple: "${header.SeraiDocumentId}"}
        - to:
            uri: azure-servicebus:{{bus.queue}}
            parameters:
              credentialType: CONNECTION_STRING
              connectionString: RAW({{bus.connection-string}})
              binary: true

- route:
    id: to-mail
    from:
      uri: serai:mail
      steps:
        - unmarshal: {json: {library: Jackson}}
        - setBody: {simple: "Order ${body[number]} from ${body[buyer]} has arrived."}
        - setHeader: {name: Content-Type, constant: text/plain; charset=utf-8}
        - to: smtp://{{mail.server}}?from={{mail.from}}&to={{mail.to}}&subject=New order
