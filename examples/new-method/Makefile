tg-walks-sweep: sweep.c
	$(CC) -O2 -Wall -Wextra $< $$(pkg-config --cflags --libs tgbench) -o $@
