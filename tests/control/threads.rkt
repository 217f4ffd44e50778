#lang racket
;; expect: output
;; Threads. Nothing that this prints depends on the schedule.
(require racket/generator)
(define (settle) (sync (system-idle-evt)))
(define (in-thread thunk)
  (let ([answer (make-channel)])
    (thread (λ () (channel-put answer (thunk))))
    (channel-get answer)))

(let* ([lock (make-semaphore 1)] [total 0]
       [workers (for/list ([i 5])
                  (thread (λ () (for ([j 10])
                                  (call-with-semaphore lock (λ () (let ([old total]) (sleep 0) (set! total (+ old 1)))))))))])
  (for-each thread-wait workers)
  (list total (andmap thread-dead? workers) (semaphore-try-wait? lock) (semaphore-try-wait? lock)))

(let* ([main (current-thread)]
       [server (thread (λ () (let loop ([sum 0])
                               (match (thread-receive) ['stop (thread-send main sum)] [n (loop (+ sum n))]))))])
  (for ([message '(1 2 3 stop)]) (thread-send server message))
  (thread-wait server)
  (thread-rewind-receive '(b a))
  (list (thread-receive) (thread-receive) (thread-receive) (thread-try-receive) (thread-send server 1 (λ () 'dead))))

(let* ([jobs (make-channel)] [got '()]
       [worker (thread (λ () (dynamic-wind void
                                           (λ () (let loop () (let ([job (channel-get jobs)]) (set! got (cons job got))) (loop)))
                                           (λ () (displayln "a killed thread does not clean up")))))])
  (channel-put jobs 1)
  (settle)
  (thread-suspend worker)
  (displayln (list (thread-running? worker) (thread-dead? worker) (sync/timeout 0.01 (channel-put-evt jobs 'lost))))
  (thread-resume worker)
  (channel-put jobs 2)
  (settle)
  (kill-thread worker)
  (list got (thread-dead? worker) (sync/timeout 0 (channel-put-evt jobs 3))))

(for-each thread-wait (for/list ([delay '(0.09 0.01 0.05)]) (thread (λ () (sleep delay) (displayln delay)))))
(let ([busy (thread (λ () (let loop () (sleep 0) (loop))))])
  (sleep 0.01)
  (kill-thread busy))

(define level (make-parameter 'initial))
(list (parameterize ([level 'bound]) (list (in-thread level) (in-thread (λ () (level 'child) (level))) (level)))
      (begin (level 'set) (in-thread (λ () (begin0 (level) (level 'child)))))
      (level)
      (with-output-to-string (λ () (in-thread (λ () (display "inherited"))))))
(let* ([go (make-semaphore)]
       [child (parameterize ([level 'at-start])
                (begin0 (thread (λ () (semaphore-wait go) (displayln (level)))) (level 'later)))])
  (semaphore-post go)
  (thread-wait child))
(let ([kept (make-thread-cell 0 #t)] [fresh (make-thread-cell 0)])
  (thread-cell-set! kept 1)
  (thread-cell-set! fresh 1)
  (list (in-thread (λ () (begin0 (map thread-cell-ref (list kept fresh)) (thread-cell-set! kept 2)))) (thread-cell-ref kept)))

(let ([errors (open-output-string)])
  (with-handlers ([values (λ (raised) 'not-here)])
    (parameterize ([current-error-port errors]) (thread-wait (thread (λ () (raise 'oops))))))
  (get-output-string errors))
(let* ([source (make-channel)] [next (infinite-generator (yield (* 2 (channel-get source))))])
  (thread (λ () (for ([i 3]) (channel-put source i))))
  (list (next) (in-thread next) (next)))
(let/ec out (in-thread (λ () (with-handlers ([exn:fail:contract:continuation? (λ (e) 'other-thread)]) (out 'escaped)))))
;;> '(50 #t #t #f)
;;> '(a b 6 #f dead)
;;> (#f #f #f)
;;> '((2 1) #t #f)
;;> 0.01
;;> 0.05
;;> 0.09
;;> '((bound child bound) set set "inherited")
;;> at-start
;;> '((1 0) 1)
;;> "uncaught exception: 'oops\n"
;;> '(0 2 4)
;;> 'other-thread
