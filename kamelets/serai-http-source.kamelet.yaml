apiVersion: camel.apache.org/v1
kind: Kamelet
metadata:
  name: serai-http-source
  labels:
    camel.apache.org/kamelet.type: source
spec:
  definition:
    title: HTTP source
    description: >-
      Receives POST requests on the intake port, and answers 202 once the route has stored the message in a channel.
      Of the request it keeps Content-Type, Content-Encoding, Content-Transfer-Encoding, the file name in
      Content-Disposition, X-Correlation-Id, Idempotency-Key, Serai-Order-Key and the W3C trace context.
    type: object
    properties:
      path:
        title: Path
        description: The path on the intake port.
        type: string
        default: /messages
        example: /orders
      keepHeaders:
        title: Headers to keep
        description: Further request headers, comma-separated, to keep as SeraiMeta.<name in lower case>.
        type: string
        example: X-Tenant
  dependencies:
    - mvn:dev.serai:serai:0.1.0
    - camel:kamelet
  template:
    beans:
      - name: allowList
        type: "#class:dev.serai.edge.http.HttpSource"
        properties:
          keepHeaders: "{{keepHeaders:}}"
    from:
      uri: "serai-http:{{path}}"
      steps:
        - process:
            ref: "{{allowList}}"
        - to: kamelet:sink
