const routes = document.getElementById("routes");

SwaggerUIBundle({
  domNode: routes,
  url: routes.dataset.schema,
  validatorUrl: null, // the default sends the schema's address to another host
  deepLinking: true,
  defaultModelsExpandDepth: -1,
  syntaxHighlight: false,
  // Swagger UI puts this link inside a button, where a screen reader cannot reach it.
  plugins: [() => ({ components: { DeepLink: ({ text }) => text } })],
  requestInterceptor(request) {
    request.headers["X-CSRFToken"] = routes.dataset.csrf;
    return request;
  },
});
