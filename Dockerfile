FROM python:3.11-slim

COPY pyproject.toml constraints.txt README.md hatch_build.py package.json /src/
COPY app /src/app
COPY solver /src/solver
COPY migrations /src/migrations
RUN pip install --no-cache-dir --constraint /src/constraints.txt "/src[mqtt,mysql,mssql,oracle]" \
    && rm -r /src \
    && useradd --create-home reshop \
    && install -d -o reshop /data

USER reshop
WORKDIR /data
# On a processor unlike the builder's, the kernels are compiled again at the first start.
RUN python -c "import solver; solver.warm_up()"

EXPOSE 8000
HEALTHCHECK --interval=10s --start-period=90s \
    CMD ["python", "-c", "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/readyz', timeout=5)"]
ENTRYPOINT ["reshop"]
CMD ["serve", "--host", "0.0.0.0"]
