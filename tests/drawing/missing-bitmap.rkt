#lang racket
;; expect: refused lost.png`: no such file
(require 2htdp/image)
(bitmap "lost.png")
