#lang racket
;; The command line that all the games have.

(provide
 (contract-out
  [struct options ([record path/c] [replay path/c] [repeat exact-positive-integer?] [frame path/c])]
  [read-options (-> string? options?)]))

(struct options (record replay repeat frame))

(define path/c (or/c #f string?))

(define (usage game)
  (string-append "Usage: " game " [--record TRACE]\n"
                 "       " game " --replay TRACE [--repeat N] [--frame PNG]\n\n"
                 "  --record TRACE  play, and save the events\n"
                 "  --replay TRACE  run saved events without drawing, and describe the last world\n"
                 "  --repeat N      run them N times\n"
                 "  --frame PNG     save the last frame\n"))

(define (read-options game)
  (define (refuse cause)
    (raise-user-error (format "~a: ~a\nTry `~a --help`." game cause game)))
  (define (count text)
    (let ([number (string->number text)])
      (if (exact-positive-integer? number)
          number
          (refuse (format "--repeat needs a whole number above 0, not `~a`" text)))))
  (let parse ([words (vector->list (current-command-line-arguments))] [record #f] [replay #f] [repeat #f] [frame #f])
    (match words
      [(list* "--record" (? non-empty-string? path) more) (parse more path replay repeat frame)]
      [(list* "--replay" (? non-empty-string? path) more) (parse more record path repeat frame)]
      [(list* "--repeat" (? non-empty-string? text) more) (parse more record replay (count text) frame)]
      [(list* "--frame" (? non-empty-string? path) more) (parse more record replay repeat path)]
      [(cons (or "--help" "-h") _) (display (usage game)) (exit 0)]
      [(cons (and flag (or "--record" "--replay" "--repeat" "--frame")) _) (refuse (format "~a needs a value" flag))]
      [(cons word _) (refuse (format "unknown argument `~a`" word))]
      [_ (cond [(and record replay) (refuse "--record and --replay do not go together")]
               [(and (or repeat frame) (not replay)) (refuse "--repeat and --frame need --replay")]
               [else (options record replay (or repeat 1) frame)])])))
