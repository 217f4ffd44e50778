#lang racket
;; expect: fails m
;; The fault needs a string that matches one pattern, and leaves out a group of another.
(module m racket
  (define (minutes time)
    (match-define (list _ hours minutes) (regexp-match #px"^(\\d{1,2})h(?:([0-5]\\d)m)?" time))
    (+ (* 60 (string->number hours)) (string-length minutes)))
  (provide (contract-out [minutes (-> (and/c string? #px"^[0-9]{1,2}h([0-5][0-9]m)?$") any)])))
