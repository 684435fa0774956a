# docs/operations/running.md explains this image, and compose.yaml runs it.

# The full image has the C compiler that durable-rules needs.
FROM python:3.12-bookworm AS build
COPY . /source
RUN python -m venv /opt/caiso-compliance \
 && /opt/caiso-compliance/bin/pip install --no-cache-dir --constraint /source/requirements-ocr.txt "/source[ocr]"

FROM python:3.12-slim-bookworm
COPY --from=build /opt/caiso-compliance /opt/caiso-compliance
# A new volume takes its owner from the folder that it covers.
RUN useradd --uid 10001 --user-group --create-home caiso \
 && install -d -o caiso -g caiso -m 700 /srv/keys /srv/records /srv/backups
ENV PATH=/opt/caiso-compliance/bin:$PATH CAISO_PRODUCTION=true CAISO_KEY_DIR=/srv/keys
USER caiso
WORKDIR /home/caiso
EXPOSE 8000
ENTRYPOINT ["caiso-compliance"]
CMD ["web", "--host", "0.0.0.0"]
