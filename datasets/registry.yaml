# Public data sets. Each publisher's terms apply, so none is shipped.
#   file     its name in a data folder or the cache, with or without .gz
#   member   if `url` is an archive: the file in it
#   sha256   of the content after gunzip; without it the first download's is recorded
#   rows, vertices   what `tgbench datasets info` expects; for an unpinned file, as published
#   options  loader flags that the file needs
schema: 1
datasets:
  # SNAP
  collegemsg:
    file: CollegeMsg.txt.gz
    url: https://snap.stanford.edu/data/CollegeMsg.txt.gz
    sha256: e00ba2415373dee52c00616065bcceaa4750e78de60d1855c76470600f10740f
    citation: &panzarasa "SNAP; Panzarasa, Opsahl and Carley, JASIST 2009"
    columns: source target time
    rows: 59835
    vertices: 1899
    papers: motif
  email-eu-core:
    file: email-Eu-core-temporal.txt.gz
    url: https://snap.stanford.edu/data/email-Eu-core-temporal.txt.gz
    sha256: 1835c94dc6685dcf2a614a1b6a0275b323dd4002f7aa111fbe9f76db8864391f
    citation: &paranjape "SNAP; Paranjape, Benson and Leskovec, WSDM 2017"
    columns: source target time
    rows: 332334
    vertices: 986
    papers: tspg motif
  mathoverflow:
    file: sx-mathoverflow.txt.gz
    url: https://snap.stanford.edu/data/sx-mathoverflow.txt.gz
    sha256: 2bf52f784cdba69730f912633aa1414b381059406ded2c38bc37658ead5b0773
    citation: *paranjape
    columns: source target time
    rows: 506550
    vertices: 24818
    papers: tspg
  askubuntu:
    file: sx-askubuntu.txt.gz
    url: https://snap.stanford.edu/data/sx-askubuntu.txt.gz
    citation: *paranjape
    columns: source target time
    rows: 964437
    vertices: 159316
    papers: tspg
  askubuntu-a2q:
    file: sx-askubuntu-a2q.txt.gz
    url: https://snap.stanford.edu/data/sx-askubuntu-a2q.txt.gz
    sha256: 1791fb86d5ae6923831869e68d31a8db19fb4bf1a24c6de1cf11635a6f08a21d
    citation: *paranjape
    columns: source target time
    rows: 280102
    vertices: 137517
    note: "The answers-to-questions part of askubuntu."
  superuser:
    file: sx-superuser.txt.gz
    url: https://snap.stanford.edu/data/sx-superuser.txt.gz
    citation: *paranjape
    columns: source target time
    rows: 1443339
    vertices: 194085
    papers: tspg
  stackoverflow:
    file: sx-stackoverflow.txt.gz
    url: https://snap.stanford.edu/data/sx-stackoverflow.txt.gz
    citation: *paranjape
    columns: source target time
    rows: 63497050
    vertices: 2601977
    papers: tspg
  stackoverflow-a2q:
    file: sx-stackoverflow-a2q.txt.gz
    url: https://snap.stanford.edu/data/sx-stackoverflow-a2q.txt.gz
    citation: *paranjape
    columns: source target time
    papers: cycles
    note: "The cycles paper does not say which part it uses; this one is nearest to its 2,464,600 vertices and 16.3 million distinct edges."
  wiki-talk:
    file: wiki-talk-temporal.txt.gz
    url: https://snap.stanford.edu/data/wiki-talk-temporal.txt.gz
    citation: *paranjape
    columns: source target time
    rows: 7833140
    vertices: 1140149
    papers: tspg cycles
  higgs:
    file: higgs-activity_time.txt.gz
    url: https://snap.stanford.edu/data/higgs-activity_time.txt.gz
    sha256: 6487c03bb5f0f966447a7a7410c5ba124f7ddf1b3d7ff9c3a94d20891214225b
    citation: &domenico "SNAP; De Domenico, Lima, Mougel and Musolesi, Scientific Reports 2013"
    columns: source target time kind
    rows: 563069
    vertices: 304691
    papers: cycles
    note: "The cycles paper's figures are for a variant of 526,200 edges."
  bitcoin-alpha:
    file: soc-sign-bitcoinalpha.csv.gz
    url: https://snap.stanford.edu/data/soc-sign-bitcoinalpha.csv.gz
    sha256: 1b2a970f327d0ceba0c57bd5919670257cbe4cc0704e2ddac09abc4b08e2ca4d
    citation: &bitcoin "SNAP; Kumar, Spezzano, Subrahmanian and Faloutsos, ICDM 2016"
    columns: source target rating time
    rows: 24186
    vertices: 3783
    papers: motif
  bitcoin-otc:
    file: soc-sign-bitcoinotc.csv.gz
    url: https://snap.stanford.edu/data/soc-sign-bitcoinotc.csv.gz
    sha256: 76bd9d8f1d3ff9a1813d9fc8e6902a0ee4d0a2f8c1003842dbc9ec79149ab60c
    citation: *bitcoin
    columns: source target rating time
    rows: 35592
    vertices: 5881
    papers: motif

  # KONECT
  dnc:
    file: out.dnc-temporalGraph
    url: http://konect.cc/files/download.tsv.dnc-temporalGraph.tar.bz2
    member: "*/out.*"
    sha256: d8992c2db40f4aac0f608cede4c6924d7adad95b7b51344710e9a15e73f3959e
    citation: &konect "KONECT; Kunegis, WWW 2013 Companion"
    columns: source target weight time
    rows: 39264
    vertices: 1891
    papers: motif
  chess:
    file: out.chess
    url: http://konect.cc/files/download.tsv.chess.tar.bz2
    member: "*/out.*"
    sha256: 8550e4053524afc6cddc2b5de65c01045e4d28e0117c6557b08a0b887bad772c
    citation: *konect
    columns: source target weight time
    rows: 65053
    vertices: 7301
    papers: motif
  digg-reply:
    file: out.munmun_digg_reply
    url: http://konect.cc/files/download.tsv.munmun_digg_reply.tar.bz2
    member: "*/out.*"
    sha256: dfecbc74d71465d011286daaf8a777a0349f70bb0cef3f8d8dc69041710e4344
    citation: &choudhury "KONECT; De Choudhury, Sundaram, John and Seligmann, CSE 2009"
    columns: source target weight time
    rows: 87627
    vertices: 30398
  elec:
    file: out.elec
    url: http://konect.cc/files/download.tsv.elec.tar.bz2
    member: "*/out.*"
    citation: *konect
    columns: source target weight time
    rows: 103675
    vertices: 7118
    papers: walks motif
  epinions:
    file: out.epinions
    url: http://konect.cc/files/download.tsv.epinions.tar.bz2
    member: "*/out.*"
    citation: *konect
    columns: source target weight time
    vertices: 131828
    papers: walks motif
  facebook-wosn-wall:
    file: out.facebook-wosn-wall
    url: http://konect.cc/files/download.tsv.facebook-wosn-wall.tar.bz2
    member: "*/out.*"
    citation: &viswanath "KONECT; Viswanath, Mislove, Cha and Gummadi, WOSN 2009"
    columns: source target weight time
    rows: 876993
    vertices: 46952
    papers: cycles
  facebook-wosn-links:
    file: out.facebook-wosn-links
    url: http://konect.cc/files/download.tsv.facebook-wosn-links.tar.bz2
    member: "*/out.*"
    citation: *viswanath
    columns: source target weight time
    rows: 817035
    vertices: 63731
    papers: walks
  enron:
    file: out.enron
    url: http://konect.cc/files/download.tsv.enron.tar.bz2
    member: "*/out.*"
    citation: *konect
    columns: source target weight time
    vertices: 87273
    papers: walks
  digg-friends:
    file: out.digg-friends
    url: http://konect.cc/files/download.tsv.digg-friends.tar.bz2
    member: "*/out.*"
    citation: *konect
    columns: source target weight time
    rows: 1731653
    vertices: 279630
    papers: walks
  ca-cit-hepph:
    file: out.ca-cit-HepPh
    url: http://konect.cc/files/download.tsv.ca-cit-HepPh.tar.bz2
    member: "*/out.*"
    citation: *konect
    columns: source target weight time
    rows: 4596803
    vertices: 28093
    papers: walks
  youtube-u-growth:
    file: out.youtube-u-growth
    url: http://konect.cc/files/download.tsv.youtube-u-growth.tar.bz2
    member: "*/out.*"
    citation: *konect
    columns: source target weight time
    rows: 9375374
    vertices: 3223589
    papers: walks
  dblp-coauthor:
    file: out.dblp_coauthor
    url: http://konect.cc/files/download.tsv.dblp_coauthor.tar.bz2
    member: "*/out.*"
    citation: *konect
    columns: source target weight time
    papers: walks
    note: "KONECT has renewed this data set since the walks paper."
  flickr-growth:
    file: out.flickr-growth
    url: http://konect.cc/files/download.tsv.flickr-growth.tar.bz2
    member: "*/out.*"
    citation: *konect
    columns: source target weight time
    rows: 33140017
    vertices: 2302925
    papers: tspg walks
  wikipedia-growth:
    file: out.wikipedia-growth
    url: http://konect.cc/files/download.tsv.wikipedia-growth.tar.bz2
    member: "*/out.*"
    citation: *konect
    columns: source target weight time
    papers: walks
  wiki-ru:
    file: out.wiki_talk_ru
    url: http://konect.cc/files/download.tsv.wiki_talk_ru.tar.bz2
    member: "*/out.*"
    citation: *konect
    columns: source target weight time
    rows: 2282055
    papers: tspg
  wiki-de:
    file: out.wiki_talk_de
    url: http://konect.cc/files/download.tsv.wiki_talk_de.tar.bz2
    member: "*/out.*"
    citation: *konect
    columns: source target weight time
    rows: 6729794
    papers: tspg
  wikipedia-de-links:
    file: out.link-dynamic-dewiki
    url: http://konect.cc/files/download.tsv.link-dynamic-dewiki.tar.bz2
    member: "*/out.*"
    citation: *konect
    columns: source target weight time
    rows: 86337879
    vertices: 2166669
    papers: tspg
    note: "The tspg paper's D10, `wikipedia`."

  # Transit
  madrid-tram:
    file: madrid-tram.csv
    url: https://raw.githubusercontent.com/suhastheju/temporal-patterns/fc9836363c1d6036d02b3c5855b00f3f7aa7305e/datasets/MadridTram.rar
    member: "*/temporalNetwork_Mon-Sun_00;00;00-00;00;00.csv"
    sha256: bdd94eeb4d1ca6074c76b55566675f30a88a26a455f40dc8eca64911bd50b72a
    citation: &madrid "Consorcio Regional de Transportes de Madrid, as published by Thejaswi, Gionis and Lauri, Big Data 2020"
    columns: origin destination time duration, and the stops' names
    rows: 70274
    papers: motif
  madrid-train:
    file: madrid-train.csv
    url: https://raw.githubusercontent.com/suhastheju/temporal-patterns/fc9836363c1d6036d02b3c5855b00f3f7aa7305e/datasets/MadridTrain.rar
    member: "*/temporalNetwork_Mon-Sun_00;00;00-00;00;00.csv"
    sha256: 287cf259d225e5b8da7e89836afbb94d9b919fbf9bc366aff9147fb1e433f8ed
    citation: *madrid
    columns: origin destination time duration, and the stops' names
    rows: 112488
    papers: motif
  madrid-bus:
    file: madrid-bus.csv
    url: https://raw.githubusercontent.com/suhastheju/temporal-patterns/fc9836363c1d6036d02b3c5855b00f3f7aa7305e/datasets/MadridBus.rar
    member: "*/temporalNetwork_Mon-Sun_00;00;00-00;00;00.csv"
    citation: *madrid
    columns: origin destination time duration, and the stops' names
    papers: motif
  madrid-interurban-bus:
    file: madrid-interurban-bus.csv
    url: https://raw.githubusercontent.com/suhastheju/temporal-patterns/fc9836363c1d6036d02b3c5855b00f3f7aa7305e/datasets/MadridInterurbanBus.rar
    member: "*/temporalNetwork_Mon-Sun_00;00;00-00;00;00.csv"
    citation: *madrid
    columns: origin destination time duration, and the stops' names
    papers: motif
  helsinki-bus:
    file: helsinki-bus.csv
    url: https://raw.githubusercontent.com/suhastheju/temporal-patterns/fc9836363c1d6036d02b3c5855b00f3f7aa7305e/datasets/Helsinki.rar
    member: "*/temporalNetwork_Mon-Sun_00;00;00-00;00;00.csv"
    citation: &helsinki "As published by Thejaswi, Gionis and Lauri, Big Data 2020"
    columns: origin destination time duration, and the stops' names
    papers: motif
  madrid-metro:
    file: madrid-metro.csv
    citation: *madrid
    columns: origin destination time duration, and the stops' names
    papers: motif
    note: "Not among the files that the motif paper's authors publish."
  madrid-tram-gtfs:
    file: madrid-tram.gtfs.zip
    url: https://raw.githubusercontent.com/suhastheju/temporal-patterns/fc9836363c1d6036d02b3c5855b00f3f7aa7305e/datasets/MadridTram.rar
    member: "*/google_transit_M10.zip"
    sha256: 35eea95034533ab8315a05eecf497f714e01c5d68394577ae0bbd017a2b350fe
    citation: *madrid
    columns: a GTFS feed
  sfmta:
    file: sfmta.gtfs.zip
    citation: &sfmta "San Francisco Municipal Transportation Agency"
    columns: a GTFS feed
    papers: tspg
    note: "Offered, under a licence to accept, at https://www.sfmta.com/reports/gtfs-transit-data; the paper does not say which edition it uses."
  caltrain:
    file: caltrain.gtfs.zip
    sha256: 56c08bc91d4aa7591c56059cddf9fa56c168246be8e576e7616472fb3b36b46c
    citation: &caltrain "Caltrain, 2017"
    columns: a GTFS feed
  bart:
    file: bart.gtfs.zip
    sha256: e3f208fe4fe69351514c4a1d45046a67c63d7b032b107b1abab428a2862f3a78
    citation: &bart "BART, 2015"
    columns: a GTFS feed
  vta:
    file: vta.gtfs.zip
    sha256: 5edfc4e795e96f9bdd0c0f077cbb88a2cb081d959abb57338b54f8df3a6acfef
    citation: &vta "Santa Clara VTA, 2014"
    columns: a GTFS feed

  # Others
  fb-forum:
    file: fb-forum.edges
    url: https://nrvis.com/download/data/dynamic/fb-forum.zip
    member: "*fb-forum.edges"
    sha256: f1896a98113274e52d69e6d01c1ffed78366f41eccbdfe7ef8cebf6903e05ba5
    citation: &opsahl "Network Repository; Opsahl"
    columns: source target time
    rows: 33720
    vertices: 899
  amlsim:
    file: amlsim-20k-cycle200.csv.gz
    sha256: fda09438a776a21d1c40dd2ed7f58892e0065a4540af2874ca479ee27794514f
    citation: &amlsim "IBM AMLSim"
    columns: source target value time
    rows: 117805
    synthetic: true

  # Published query sets
  email-eu-core-10:
    file: email-Eu-core-temporal_10.query
    kind: queries
    url: https://raw.githubusercontent.com/zhiyangtang/VUG-for-TSPG/3a7fe1052652db9c4e21644769a542b91b38d585/VUG_code/Datasets/email-Eu-core-temporal_10.query
    sha256: d9d658f3a59a386ea524fa7e5d375691473ba9ceaaa4af4c710c0ece47926b71
    citation: &vug "Efficient Temporal Simple Path Graph Generation, ICDE 2025"
    columns: source target begin end, in days
    rows: 1000
    papers: tspg
  mathoverflow-20:
    file: sx-mathoverflow_20.query
    kind: queries
    url: https://raw.githubusercontent.com/zhiyangtang/VUG-for-TSPG/3a7fe1052652db9c4e21644769a542b91b38d585/VUG_code/Datasets/sx-mathoverflow_20.query
    sha256: b1d5e9d40276cf15ce1ba4d17dfaeb49a674d6dfb10f5f53648b1dc4ee805bf4
    citation: *vug
    columns: source target begin end, in days
    rows: 1000
    papers: tspg
  askubuntu-20:
    file: sx-askubuntu_20.query
    kind: queries
    url: https://raw.githubusercontent.com/zhiyangtang/VUG-for-TSPG/3a7fe1052652db9c4e21644769a542b91b38d585/VUG_code/Datasets/sx-askubuntu_20.query
    sha256: 82c3a50e779e8dcb071f7d0cabf364713751291b074ee4232e809d036022b0c6
    citation: *vug
    columns: source target begin end, in days
    rows: 1000
    papers: tspg
